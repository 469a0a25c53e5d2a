"""Isotropic linear-elastic materials."""

import math
from dataclasses import dataclass

from femcore.messages import InputError


@dataclass(frozen=True)
class Material:
    """Steel unless told otherwise; `dataclasses.replace` derives one material from another.

    >>> round(Material().G)
    76923
    """

    name: str = "steel"
    E: float = 200_000.0  # MPa
    nu: float = 0.3
    density: float = 7.85e-9  # t/mm³
    expansion: float = 1.2e-5  # 1/K
    yield_stress: float = 235.0  # MPa

    def __post_init__(self) -> None:
        for key, value in (("E", self.E), ("density", self.density), ("yield", self.yield_stress)):
            if not 0 < value < math.inf:
                raise InputError(
                    "{key} must be a positive finite number, not {value}.", key=key, value=value
                )
        if not -1 < self.nu < 0.5:
            raise InputError(
                "Poisson's ratio nu must lie above -1 and below 0.5, not at {nu}.", nu=self.nu
            )
        if not math.isfinite(self.expansion):
            raise InputError("The thermal expansion must be a finite number.")

    @property
    def G(self) -> float:
        """Shear modulus, E / 2(1 + ν), in MPa."""
        return self.E / (2 * (1 + self.nu))

    @property
    def lame(self) -> float:
        """Lamé's first parameter, Eν / (1 + ν)(1 − 2ν), in MPa."""
        return self.E * self.nu / ((1 + self.nu) * (1 - 2 * self.nu))


STEEL = Material()

# Typical handbook values at room temperature; a certificate of the actual stock overrules them.
# Grey cast iron does not yield, so its tensile strength stands in.
LIBRARY = {
    material.name: material
    for material in (
        STEEL,
        Material("steel-45", 200_000.0, 0.3, 7.85e-9, 1.2e-5, 355.0),
        Material("steel-40X", 210_000.0, 0.3, 7.85e-9, 1.2e-5, 785.0),
        Material("stainless", 193_000.0, 0.29, 7.9e-9, 1.7e-5, 205.0),
        Material("cast-iron", 100_000.0, 0.25, 7.2e-9, 1.05e-5, 200.0),
        Material("aluminium", 70_000.0, 0.33, 2.7e-9, 2.3e-5, 240.0),
        Material("copper", 110_000.0, 0.34, 8.9e-9, 1.7e-5, 70.0),
        Material("brass", 100_000.0, 0.35, 8.5e-9, 2.0e-5, 120.0),
        Material("titanium", 114_000.0, 0.34, 4.43e-9, 8.6e-6, 830.0),
    )
}
