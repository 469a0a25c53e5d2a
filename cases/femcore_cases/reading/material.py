"""The [material] table: a material of the library, with any of its values overridden."""

import math
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from femcore.materials import LIBRARY, Material
from femcore.messages import InputError, Message
from femcore_cases.reading.quantities import Density, Expansion, Number, Positive, Stress
from femcore_cases.reading.schema import Entry, keyword, match_word

_OTHER_NAMES = {
    "сталь": "steel",
    "ст3": "steel",
    "сталь 45": "steel-45",
    "сталь 40Х": "steel-40X",
    "нержавеющая сталь": "stainless",
    "stainless steel": "stainless",
    "чугун": "cast-iron",
    "aluminum": "aluminium",
    "алюминий": "aluminium",
    "медь": "copper",
    "латунь": "brass",
    "титан": "titanium",
}
_SAME = 1e-3  # moduli this close agree


def _library_name(written: object) -> str:
    other = match_word(written, _OTHER_NAMES)
    return _OTHER_NAMES[other] if other else keyword(written, LIBRARY)


def _poisson(value: float) -> float:
    return Material(nu=value).nu


class MaterialEntry(Entry):
    """Written as a table, or as just the name."""

    name: Annotated[str, PlainValidator(_library_name)] = "steel"
    E: Positive[Stress] | None = None
    nu: Annotated[Number, AfterValidator(_poisson)] | None = None
    G: Positive[Stress] | None = None
    density: Positive[Density] | None = None
    expansion: Expansion | None = None
    yield_stress: Positive[Stress] | None = Field(default=None, alias="yield")

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self.build()
        return self

    def over(self, common: "MaterialEntry") -> Self:
        """A part's own entry: if it names no material, it amends that of the whole case."""
        if "name" in self.model_fields_set:
            return self
        kept = {key: getattr(common, key) for key in ("name", "density", "expansion")}
        # A very different E is another material, whose yield stress is given or warned of.
        is_alike = not self.E or math.isclose(self.E, common.build().E, rel_tol=0.1)
        kept["yield_stress"] = common.yield_stress if is_alike else None
        # Any two elastic constants fix the third; those missing come from the common material.
        given = [key for key in ("E", "nu", "G") if key in self.model_fields_set]
        if not given:
            kept |= {"E": common.E, "nu": common.nu, "G": common.G}
        elif len(given) == 1:
            other = "nu" if self.E else "E"
            kept[other] = getattr(common.build(), other)
        return self.model_copy(
            update={key: value for key, value in kept.items() if key not in self.model_fields_set}
        )

    def build(self) -> Material:
        base = LIBRARY[self.name]
        E, nu = self._elasticity(base)
        given = {"density": self.density, "expansion": self.expansion}
        given["yield_stress"] = self.yield_stress
        overrides: dict[str, Any] = {k: value for k, value in given.items() if value is not None}
        return replace(base, E=E, nu=nu, **overrides)

    def _elasticity(self, base: Material) -> tuple[float, float]:
        E = self.E or base.E
        if self.G is None:
            return E, base.nu if self.nu is None else self.nu
        if self.nu is not None and self.E is None:
            return 2 * self.G * (1 + self.nu), self.nu
        # Of three values E and G are kept, being those that a bar's answer depends on.
        if E < 3 * self.G:
            return E, E / (2 * self.G) - 1
        if self.nu is not None:
            return E, self.nu
        raise InputError(
            "G = {G} MPa does not go with E = {E} MPa: G must exceed E/3. Give E as well, "
            "or check both.",
            G=self.G,
            E=E,
        )

    def warnings(self) -> list[Message]:
        base, used = LIBRARY[self.name], self.build()
        found = []
        if self.E and self.G and self.nu is not None:
            implied = self.E / (2 * (1 + self.nu))
            if not math.isclose(implied, self.G, rel_tol=_SAME):
                found.append(
                    Message(
                        "E, nu and G of the material conflict, since G = E/2(1 + nu). "
                        "Used: E = {E} MPa, G = {G} MPa, nu = {nu}.",
                        E=used.E,
                        G=used.G,
                        nu=used.nu,
                    )
                )
        if self.yield_stress is None and not math.isclose(used.E, base.E, rel_tol=_SAME):
            found.append(
                Message(
                    "E is {E} MPa, but the yield stress is still that of {name}, {stress} MPa. "
                    "Set yield for a true safety factor.",
                    E=used.E,
                    name=base.name,
                    stress=base.yield_stress,
                )
            )
        return found
