"""The tables of a solid case file."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from femcore.arrays import Vector
from femcore.messages import InputError
from femcore_cases.reading import units
from femcore_cases.reading.material import MaterialEntry
from femcore_cases.reading.quantities import (
    Acceleration,
    AngularSpeed,
    Force,
    Length,
    Moment,
    NotNegative,
    Number,
    OneOrMore,
    Percent,
    Positive,
    Stress,
    TemperatureChange,
    Triple,
    Whole,
)
from femcore_cases.reading.schema import Entries, Entry, Text, by_key, by_keyword

MAX_MODES = 50
MAX_READINGS = 200  # probes, and as many cuts
_TOLERANCES = (0.001, 0.2)


def _selector(value: object) -> int | str:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InputError('Give a number, a name, a plane such as "z = 0 mm" or a selector: ">Z".')
    return value


def _not_empty(selectors: tuple[int | str, ...]) -> tuple[int | str, ...]:
    if not selectors:
        raise InputError("The list is empty.")
    return selectors


def _direction(vector: Vector) -> Vector:
    if not any(vector):
        raise InputError("A direction must not be zero.")
    return vector


def _tolerance(value: float) -> float:
    low, high = _TOLERANCES
    if not low <= value <= high:
        raise InputError(
            "The tolerance must lie between {low} and {high} %.", low=100 * low, high=100 * high
        )
    return value


Selectors = Annotated[
    OneOrMore[Annotated[int | str, PlainValidator(_selector)]], AfterValidator(_not_empty)
]
Direction = Annotated[Triple[Number], AfterValidator(_direction)]
Unit = Annotated[float, PlainValidator(lambda text: units.unit_factor(str(text), units.LENGTH))]
Size = Positive[Length]
ModeCount = Annotated[Whole, Field(ge=0, le=MAX_MODES)]


class SteppedShaft(Entry):
    shape: Literal["stepped_shaft"]
    diameters: OneOrMore[Size]
    lengths: OneOrMore[Size]
    fillet: NotNegative[Length] = 0.0


class PlateWithHole(Entry):
    shape: Literal["plate_with_hole"]
    length: Size
    width: Size
    thickness: Size
    diameter: Size


class Bracket(Entry):
    shape: Literal["bracket"]
    length: Size
    height: Size
    width: Size
    thickness: Size
    fillet: NotNegative[Length] = 0.0
    hole: NotNegative[Length] = 0.0


PartEntry = SteppedShaft | PlateWithHole | Bracket


class SolidMaterial(MaterialEntry):
    solid: Selectors


class SolidEntry(Entry):
    file: str | None = None
    unit: Unit | None = None
    part: Annotated[PartEntry, by_keyword("shape", SteppedShaft, PlateWithHole, Bracket)] | None = (
        None
    )
    material: Entries[SolidMaterial] = ()


class Refinement(Entry):
    face: Selectors
    size: Size


class MeshEntry(Entry):
    size: Size | None = None
    element: Literal["tet10", "tet4"] = "tet10"
    refine: Entries[Refinement] = ()


class SupportEntry(Entry):
    type: Literal["fixed", "slider", "held", "hinge"]
    face: Selectors | None = None
    edge: Selectors | None = None
    x: Length | None = None
    y: Length | None = None
    z: Length | None = None
    slides: bool = False

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.face is None) == (self.edge is None):
            raise InputError("Give exactly one of these keys: {keys}.", keys="face, edge")
        if self.edge and self.type in ("slider", "hinge"):
            raise InputError('A slider or a hinge needs a face. On an edge use "fixed" or "held".')
        components = (self.x, self.y, self.z) != (None, None, None)
        if self.type == "held" and not components:
            raise InputError('Say what is held: any of x, y and z, for example z = "0 mm".')
        if self.type != "held" and components:
            raise InputError('The keys x, y and z go only with type = "held".')
        if self.slides and self.type != "hinge":
            raise InputError('The key slides goes only with type = "hinge".')
        return self


class ForceEntry(Entry):
    force: Triple[Force]
    face: Selectors
    point: Triple[Length] | None = None


class MomentEntry(Entry):
    moment: Triple[Moment]
    face: Selectors


class PressureEntry(Entry):
    pressure: Stress
    face: Selectors


class GravityEntry(Entry):
    gravity: Triple[Acceleration]


class SpinEntry(Entry):
    spin: AngularSpeed
    axis: Direction
    point: Triple[Length] = (0.0, 0.0, 0.0)


class HeatingEntry(Entry):
    heating: TemperatureChange


LoadEntry = Annotated[
    ForceEntry | MomentEntry | PressureEntry | GravityEntry | SpinEntry | HeatingEntry,
    by_key(
        force=ForceEntry,
        moment=MomentEntry,
        pressure=PressureEntry,
        gravity=GravityEntry,
        spin=SpinEntry,
        heating=HeatingEntry,
    ),
]


class ProbeEntry(Entry):
    name: Text
    point: Triple[Length]


class CutEntry(Entry):
    name: Text
    point: Triple[Length]
    normal: Direction


def _told_apart(entries: tuple[ProbeEntry | CutEntry, ...]) -> tuple[ProbeEntry | CutEntry, ...]:
    if len(entries) > MAX_READINGS:
        raise InputError(
            "There are {count} entries; the limit is {limit}.",
            count=len(entries),
            limit=MAX_READINGS,
        )
    names = [entry.name for entry in entries]
    for name in names:
        if names.count(name) > 1:
            raise InputError('The name "{name}" is given twice.', name=name)
    return entries


class AnalysisEntry(Entry):
    modes: ModeCount = 0
    buckling: ModeCount = 0
    tolerance: Annotated[Percent, AfterValidator(_tolerance)] | None = None
    calculix: bool = False


class SolidCase(Entry):
    title: Text = ""
    solid: SolidEntry = Field(default_factory=SolidEntry)
    material: MaterialEntry = Field(default_factory=MaterialEntry)
    mesh: MeshEntry = Field(default_factory=MeshEntry)
    support: Entries[SupportEntry] = ()
    load: Entries[LoadEntry] = ()
    probe: Annotated[Entries[ProbeEntry], AfterValidator(_told_apart)] = ()
    cut: Annotated[Entries[CutEntry], AfterValidator(_told_apart)] = ()
    analysis: AnalysisEntry = Field(default_factory=AnalysisEntry)
