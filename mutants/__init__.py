"""Faults that show only at size, planted in running code.

`make mutants` shows that `verify --all` catches each.
"""
