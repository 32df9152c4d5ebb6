"""Approximate counts."""
