"""The solver's supports and loads, as a saved result describes them."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from femcore import solid
from femcore.arrays import Vector
from femcore.io.solution import Condition
from femcore.mesh.model import as_names


def conditions_of(supports: Iterable[object], loads: Iterable[object]) -> tuple[Condition, ...]:
    """Loads that have no symbol, such as bare nodal forces, are left out."""
    described = map(_condition, [*supports, *loads])
    return tuple(condition for condition in described if condition is not None)


def _condition(item: object) -> Condition | None:
    match item:
        case solid.Fixed():
            return Condition("fixed", as_names(item.where))
        case solid.Held():
            return Condition("held", as_names(item.where), (item.x, item.y, item.z))
        case solid.Slider():
            return Condition("slider", as_names(item.where))
        case solid.Hinge():
            return Condition("hinge", as_names(item.where))
        case solid.Averaged():
            return Condition("averaged", as_names(item.where))
        case solid.RemoteForce():
            return Condition(
                "force", as_names(item.where), _vector(item.total), _vector(item.point)
            )
        case solid.FaceForce():
            return Condition("force", as_names(item.where), _vector(item.total))
        case solid.FaceMoment():
            return Condition("moment", as_names(item.where), _vector(item.moment))
        case solid.Pressure():
            return Condition("pressure", as_names(item.where), (float(item.pressure),))
        case solid.Gravity():
            return Condition("gravity", value=_vector(item.acceleration))
        case solid.Spin():
            spin = item.speed * np.array(item.axis) / np.linalg.norm(item.axis)
            return Condition("spin", value=_vector(spin), point=_vector(item.point))
        case solid.Heating():
            changes = np.ravel(item.change)
            return Condition("heating", value=(float(changes[np.abs(changes).argmax()]),))
    return None


def _vector(values: ArrayLike) -> Vector:
    x, y, z = np.asarray(values, float).tolist()
    return x, y, z
