"""Classical solutions, written out here so that they share nothing with the solvers."""

import math

# (a, b, c) of each of C1..C4 = a + b √(h/r) + c h/r, for a shoulder of height h and h/r in range
_FILLET_FITS = {
    "bending": (  # h/r from 2 to 20
        (1.232, 0.832, -0.008),
        (-3.813, 0.968, -0.260),
        (7.423, -4.868, 0.869),
        (-3.839, 3.070, -0.600),
    ),
    "torsion": (  # h/r from 0.25 to 4
        (0.905, 0.783, -0.075),
        (-0.437, -1.969, 0.553),
        (1.557, 1.073, -0.578),
        (-1.061, 0.171, 0.086),
    ),
}


def rectangle_torsion(long: float, short: float) -> tuple[float, float]:
    """Saint-Venant's series: the torsion constant β a b³ and the section modulus α a b².

    >>> [round(value, 4) for value in rectangle_torsion(1, 1)]
    [0.1406, 0.2082]
    """
    angles = {n: n * math.pi * long / (2 * short) for n in range(1, 40, 2)}
    tanh_sum = sum(math.tanh(angle) / n**5 for n, angle in angles.items())
    cosh_sum = sum(1 / (n**2 * math.cosh(angle)) for n, angle in angles.items())
    beta = (1 - 192 * short / (math.pi**5 * long) * tanh_sum) / 3
    alpha = beta / (1 - 8 / math.pi**2 * cosh_sum)
    return beta * long * short**3, alpha * long * short**2


def hole_factor(share: float) -> float:
    """Peak over gross stress in a strip whose hole takes that share of its width (Howland).

    >>> round(hole_factor(0.2), 3)
    3.149
    """
    rest = 1 - share
    return (2 + 0.284 * rest - 0.600 * rest**2 + 1.32 * rest**3) / rest


def fillet_factor(load: str, large: float, small: float, radius: float) -> float:
    """Peterson's fit for a shaft's shoulder, on the nominal stress of the small diameter.

    >>> round(fillet_factor("bending", 30, 20, 2), 3), round(fillet_factor("torsion", 30, 20, 2), 3)
    (1.743, 1.413)
    """
    ratio, depth = (large - small) / 2 / radius, (large - small) / large
    terms = (a + b * math.sqrt(ratio) + c * ratio for a, b, c in _FILLET_FITS[load])
    return sum(term * depth**power for power, term in enumerate(terms))
