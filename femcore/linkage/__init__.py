"""Planar linkages with one driving crank: structure, motion, forces and the flywheel.

Vectors of the plane are complex numbers x + iy; angles and moments are counter-clockwise.
"""

from femcore.linkage.flywheel import size_flywheel
from femcore.linkage.loads import Couple, Force, Table
from femcore.linkage.model import Crank, Link, Linkage, Slider
from femcore.linkage.solution import LinkageResult, solve_linkage

__all__ = [
    "Couple",
    "Crank",
    "Force",
    "Link",
    "Linkage",
    "LinkageResult",
    "Slider",
    "Table",
    "size_flywheel",
    "solve_linkage",
]
