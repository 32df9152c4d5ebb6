"""#SAT counters, each run as a child process."""
