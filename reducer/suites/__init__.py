"""Benchmark suites with true counts, and running counters on them."""
