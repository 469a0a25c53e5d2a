"""Meshes and results, in and out."""
