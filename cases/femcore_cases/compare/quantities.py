"""The quantities that are compared, by epure name."""

from dataclasses import dataclass
from typing import Literal

from femcore.messages import Message


@dataclass(frozen=True)
class Quantity:
    group: Literal["force", "stress", "motion"]
    title: Message  # with the unit that it is shown in
    unit: float = 1.0  # that unit, in mm, N and MPa


QUANTITIES = {
    "N": Quantity("force", Message("N, kN"), 1e3),
    "T": Quantity("force", Message("T, kN·m"), 1e6),
    "Q": Quantity("force", Message("Q, kN"), 1e3),
    "M": Quantity("force", Message("M, kN·m"), 1e6),
    "Q_side": Quantity("force", Message("horizontal Q, kN"), 1e3),
    "M_side": Quantity("force", Message("horizontal M, kN·m"), 1e6),
    "sigma": Quantity("stress", Message("axial stress, MPa")),
    "sigma_bending": Quantity("stress", Message("bending stress, MPa")),
    "sigma_bending_side": Quantity("stress", Message("horizontal bending stress, MPa")),
    "tau": Quantity("stress", Message("torsional stress, MPa")),
    "elongation": Quantity("motion", Message("elongation, mm")),
    "twist": Quantity("motion", Message("twist, rad")),
    "deflection": Quantity("motion", Message("deflection, mm")),
    "deflection_side": Quantity("motion", Message("horizontal deflection, mm")),
}
