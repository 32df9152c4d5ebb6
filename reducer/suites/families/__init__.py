"""Families of instances whose true counts are known without a #SAT counter."""

from reducer.suites.families import classical, constructed, large_integers, models, traps
from reducer.suites.families.family import FAMILIES, Instance, instance_of

__all__ = [
    "FAMILIES",
    "Instance",
    "classical",
    "constructed",
    "instance_of",
    "large_integers",
    "models",
    "traps",
]
