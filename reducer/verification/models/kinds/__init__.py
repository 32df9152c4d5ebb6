"""For each kind of term and condition, the argument that proves its translation at any size."""
