"""A torque that twists a section without bending its walls.

A traction that simply grows with the radius would squash a box into a rhombus, and that give
would pass for twist.
"""

from dataclasses import dataclass, field

import numpy as np

from femcore.arrays import FloatArray
from femcore.mesh import Mesh, Names
from femcore.mesh.mapping import sum_at_nodes, surface_points
from femcore.sections import Box, Section
from femcore.solid import Averaged, FaceMoment
from femcore.solid.supports import MeanHold


def torque_shares(section: Section, places: FloatArray, weights: FloatArray) -> FloatArray:
    """Forces at weighted points, (..., 3), that add up to a unit torque about Z and nothing else.

    As in Saint-Venant's torsion, those along X and those along Y each carry half of it.
    """
    flat = weights.ravel()
    x, y, _ = (places.reshape(-1, 3) - flat @ places.reshape(-1, 3) / flat.sum()).T
    along_x, along_y = -y, x
    if isinstance(section, Box):  # Bredt's even flow round the walls
        in_flange = section.height / 2 - abs(x) < section.width / 2 - abs(y)
        along_x, along_y = -np.sign(y) * ~in_flange, np.sign(x) * in_flange
    along_x, along_y = (flat * (f - flat @ f / flat.sum()) for f in (along_x, along_y))
    halves = [along_x / (-2 * along_x @ y), along_y / (2 * along_y @ x), np.zeros_like(x)]
    return np.stack(halves, axis=-1).reshape(places.shape)


def _unit_torque(mesh: Mesh, where: Names, section: Section) -> FloatArray:
    triangles = mesh.triangles(where)
    shape, places, areas = surface_points(mesh.points, triangles)
    shares = torque_shares(section, places, np.linalg.norm(areas, axis=-1))
    return sum_at_nodes(triangles, shape.T @ shares, len(mesh.points))


@dataclass(frozen=True)
class SectionTorque(FaceMoment):
    section: Section

    def nodal_forces(self, mesh: Mesh, materials: object = ()) -> FloatArray:
        return self.moment[2] * _unit_torque(mesh, self.where, self.section)


@dataclass(frozen=True)
class TwistHold(Averaged):
    """Holds the twist alone, and so answers with such a torque."""

    section: Section = field(kw_only=True)

    def holds(self, mesh: Mesh) -> list[MeanHold]:
        nodes = mesh.nodes(self.where)
        return [MeanHold(nodes, _unit_torque(mesh, self.where, self.section)[nodes])]
