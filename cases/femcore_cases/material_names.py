"""The library's materials as a report names them."""

from femcore.materials import Material
from femcore.messages import Message

_NAMES = {
    "steel": Message("steel"),
    "steel-45": Message("steel 45"),
    "steel-40X": Message("steel 40X"),
    "stainless": Message("stainless steel"),
    "cast-iron": Message("grey cast iron"),
    "aluminium": Message("aluminium alloy"),
    "copper": Message("copper"),
    "brass": Message("brass"),
    "titanium": Message("titanium alloy"),
}


def material_name(material: Material) -> Message | str:
    """A name of the user's own stays as it is."""
    return _NAMES.get(material.name, material.name)
