"""Benchmark suites with true counts, running counters on them, and the executors that spread such work."""
