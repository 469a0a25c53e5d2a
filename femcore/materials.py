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
