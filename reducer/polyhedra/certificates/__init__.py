"""Classes of 0/1 polytopes, one a file: a search, and an independent check of what it found."""
