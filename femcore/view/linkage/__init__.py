"""Drawings of linkages: schemes, plans, force polygons, diagrams and the animation."""
