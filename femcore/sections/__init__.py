"""Cross-sections of bars, in millimetres."""

from femcore.sections.base import Custom, Section
from femcore.sections.compact import Circle, Rectangle, Square, Tube
from femcore.sections.rolled import RolledI
from femcore.sections.walled import Box, Channel, ISection

__all__ = [
    "Box",
    "Channel",
    "Circle",
    "Custom",
    "ISection",
    "Rectangle",
    "RolledI",
    "Section",
    "Square",
    "Tube",
]
