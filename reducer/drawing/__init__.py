"""Pictures, by matplotlib: the `plot` extra."""
