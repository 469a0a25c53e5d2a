"""Tetrahedral meshes with named faces and edges."""

from femcore.mesh.model import Mesh, Names
from femcore.mesh.orientation import oriented

__all__ = ["Mesh", "Names", "oriented"]
