"""MacNeal and Harder's three cantilevers, in consistent units."""

from collections.abc import Iterator

import numpy as np

from femcore.materials import Material
from femcore.mesh import Mesh, Names
from femcore.sections import Rectangle
from femcore.solid import FaceForce, FaceMoment, Fixed, Load, solve_static
from femcore_geometry import beam, open_part
from femcore_geometry.benchmarks import quarter_ring, twisted_bar
from femcore_validation.formulas import rectangle_torsion
from femcore_validation.meshes import faces_at
from femcore_validation.records import Check

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_CLAMP = "the target is beam theory's; a solid's clamp also stops its section from narrowing"


def _travel(mesh: Mesh, material: Material, root: Names, unit_load: Load) -> float:
    """The mean movement of the loaded face along a unit load, which is the work of that load."""
    result = solve_static(mesh, material, [Fixed(root)], [unit_load])
    return float(np.vdot(result.applied, result.displacement))


def straight() -> Iterator[Check]:
    """6 long, 0.2 × 0.1 in section; E = 10⁷, ν = 0.3; a unit force or torque on the tip. The
    published twist, 0.03208, is 6 % below Saint-Venant's solution, which is used in its place.
    """
    mesh = open_part(beam(Rectangle(width=0.1, height=0.2), 6.0)).mesh(0.06).mesh.quadratic()
    material = Material(E=1e7)
    for name, direction, target, tolerance in (
        ("extension", _Z, 3.0e-5, 0.005),
        ("in-plane", _X, 0.1081, 0.01),
        ("out-of-plane", _Y, 0.4321, 0.01),
    ):
        travel = _travel(mesh, material, "root", FaceForce("tip", direction))
        yield Check(name, "", target, travel, tolerance, _CLAMP)
    twist = 6.0 / (material.G * rectangle_torsion(0.2, 0.1)[0])
    turn = _travel(mesh, material, "root", FaceMoment("tip", _Z))
    yield Check("twist", "rad", twist, turn, 0.03, "the clamp stops the section from warping")


def curved() -> Iterator[Check]:
    """A quarter ring of radii 4.12 and 4.32, 0.1 thick; E = 10⁷, ν = 0.25; a unit force on the
    tip.
    """
    part = open_part(quarter_ring((4.12, 4.12), (4.32, 4.32), (0.0, 0.1)))
    mesh, material = part.mesh(0.06).mesh.quadratic(), Material(E=1e7, nu=0.25)
    reason = "fine solid meshes settle about 1.4 % away from the published figure"
    for name, direction, target, tolerance in (
        ("in-plane", _Y, 0.08734, 0.02),
        ("out-of-plane", _Z, 0.5022, 0.025),
    ):
        load = FaceForce(faces_at(part, x=0), direction)
        travel = _travel(mesh, material, faces_at(part, y=0), load)
        yield Check(name, "", target, travel, tolerance, reason)


def twisted() -> Iterator[Check]:
    """12 long, 1.1 × 0.32 in section, turning through 90°; E = 29·10⁶, ν = 0.22; a unit force
    along the wide or the thin side of the tip.
    """
    part = open_part(twisted_bar(1.1, 0.32, 12.0))
    mesh, material = part.mesh(0.22).mesh.quadratic(), Material(E=29e6, nu=0.22)
    for name, direction, target in (("wide", _Y, 0.005424), ("thin", _X, 0.001754)):
        load = FaceForce(faces_at(part, z=12), direction)
        travel = _travel(mesh, material, faces_at(part, z=0), load)
        yield Check(name, "", target, travel, 0.01, _CLAMP)
