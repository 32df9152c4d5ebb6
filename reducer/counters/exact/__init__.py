"""Exact methods that work on the source's own rows or graph."""
