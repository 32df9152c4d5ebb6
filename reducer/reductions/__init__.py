"""The constructions, one a file, and routing in the graph that they form."""

from reducer.reductions.core import Chain, Options, Reduced, Reduction, Step, reduction
from reducer.reductions.law import Law
from reducer.reductions.routing import register, route

__all__ = ["Chain", "Law", "Options", "Reduced", "Reduction", "Step", "reduction", "register", "route"]
