"""#SAT counters and lrs, each run as a child process."""
