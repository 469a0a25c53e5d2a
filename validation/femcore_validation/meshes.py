"""Meshes for the benchmarks, and the faces to hold on them."""

import numpy as np

from femcore.arrays import Vector
from femcore.materials import Material
from femcore.mesh import Mesh
from femcore.solid import Slider
from femcore_geometry import Part, Plane, SizeField

BENCHMARK_STEEL = Material(E=210_000.0)

_GROWTH = 0.25  # of the size, for each unit of distance


def graded_mesh(part: Part, size: float, point: Vector, finest: float) -> Mesh:
    """10-node tetrahedra that grow from `finest` at the point to `size`."""
    mesh = part.mesh(size).mesh.linear()
    for last in (False, True):  # the first pass gives the field enough nodes near the point
        sizes = finest + _GROWTH * np.linalg.norm(mesh.points - point, axis=1)
        mesh = part.mesh(size, field=SizeField(mesh, sizes.clip(max=size))).mesh
        mesh = mesh.quadratic() if last else mesh.linear()
    return mesh


def faces_at(part: Part, **plane: float) -> tuple[str, ...]:
    """The faces in a plane such as `x=0`."""
    ((axis, offset),) = plane.items()
    return part.select_faces(Plane(axis, offset))


def symmetry(part: Part, axes: str) -> list[Slider]:
    """Sliders on the coordinate planes normal to those axes."""
    return [Slider(faces_at(part, **{axis: 0.0})) for axis in axes]
