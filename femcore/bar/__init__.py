"""Straight bars, solved exactly, checked and sized."""

from femcore.bar.design import Check, Design, check_bar
from femcore.bar.epure import Curve, Epure, Extreme
from femcore.bar.model import (
    Bar,
    Couple,
    Distributed,
    Force,
    Heating,
    Segment,
    SelfWeight,
    Support,
    Torque,
)
from femcore.bar.result import BarResult, Reaction
from femcore.bar.solve import solve_bar

__all__ = [
    "Bar",
    "BarResult",
    "Check",
    "Couple",
    "Curve",
    "Design",
    "Distributed",
    "Epure",
    "Extreme",
    "Force",
    "Heating",
    "Reaction",
    "Segment",
    "SelfWeight",
    "Support",
    "Torque",
    "check_bar",
    "solve_bar",
]
