"""Child processes, executors, the journal that lets a run resume, and files that appear whole."""
