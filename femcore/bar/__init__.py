"""Straight bars, solved exactly."""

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

__all__ = [
    "Bar",
    "Couple",
    "Curve",
    "Distributed",
    "Epure",
    "Extreme",
    "Force",
    "Heating",
    "Segment",
    "SelfWeight",
    "Support",
    "Torque",
]
