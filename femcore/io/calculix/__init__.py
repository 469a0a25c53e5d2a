"""A whole solid problem as an input deck for CalculiX."""

from femcore.io.calculix.deck import calculix_deck

__all__ = ["calculix_deck"]
