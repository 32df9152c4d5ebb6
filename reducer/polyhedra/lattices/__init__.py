"""The integer points of polyhedra, in exact arithmetic: lattice bases, and what they decide."""
