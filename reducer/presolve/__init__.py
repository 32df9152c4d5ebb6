"""Fewer and shorter rows with the same 0/1 points."""
