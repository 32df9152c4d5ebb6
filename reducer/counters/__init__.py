"""Ways to count: on the source, by a #SAT counter in a child process, or approximately."""
