"""Graphs, matrices and preference lists."""
