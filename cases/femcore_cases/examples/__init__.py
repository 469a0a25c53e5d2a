"""The example cases that ship with femcore."""

from pathlib import Path

_FOLDER = Path(__file__).parent


def example_names() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob("*.toml"))


def example_path(name: str) -> Path:
    from femcore_cases.reading.schema import keyword

    return _FOLDER / f"{keyword(name.removesuffix('.toml'), example_names())}.toml"


def description(name: str) -> str:
    """The comment on an example's first line; the catalogues translate these too."""
    with (_FOLDER / f"{name}.toml").open(encoding="utf-8") as file:
        return file.readline().lstrip("# ").strip()
