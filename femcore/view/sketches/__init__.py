"""Dimensioned sketches of solid parts."""
