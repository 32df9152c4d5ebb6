"""The built-in graphs, posets and marriages. Stored sources name them, so their numbering never changes."""
