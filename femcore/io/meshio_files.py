"""Read .msh and .vtu files through meshio."""

import io
import re
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from femcore.io.raw_mesh import DIMENSIONS, RawMesh, decoded, unsupported_cells

_PHYSICAL = "gmsh:physical"
_VTU_LABELS = (_PHYSICAL, "cellentityids", "region", "regions", "material", "materialids", "mat_id")
_UNNAMED = ("point", "curve", "surface", "volume")


def read_msh(path: Path) -> RawMesh:
    content = path.read_bytes()
    if not re.search(rb"\$MeshFormat\s+\S+ 1 ", content[:4096]):  # text, not binary
        content = _all_entities_grouped(decoded(content).replace("\r\n", "\n")).encode()
    if not re.search(rb"\$EndElements", content):
        raise ValueError("the file is cut short")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mesh.msh")
        copy.write_bytes(content)
        source = _quietly(meshio.gmsh.read, copy)
    raw = _cells(source, path.name)
    names = {(int(dim), int(tag)): name for name, (tag, dim) in source.field_data.items()}
    _add_labelled(raw, source.cell_data.get(_PHYSICAL, []), names)
    for name in source.field_data:  # format 4.1: a cell's groups after its first are only here
        for (dimension, rows), chosen in zip(
            raw.blocks, source.cell_sets.get(name, []), strict=False
        ):
            raw.add(dimension, name, rows[np.asarray(chosen, np.intp)])
    return raw


def read_vtu(path: Path) -> RawMesh:
    source = _quietly(meshio.vtu.read, path)
    raw = _cells(source, path.name)
    arrays = {name.lower(): values for name, values in source.cell_data.items()}
    _add_labelled(raw, next((arrays[name] for name in _VTU_LABELS if name in arrays), []), {})
    return raw


def _quietly(reader: Any, path: Path) -> Any:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        return reader(path)


def _all_entities_grouped(text: str) -> str:
    """meshio fails on format 4.1 if only some entities are in groups; put the rest in group 0."""
    found = re.search(r"\$Entities\n(.*?)\n(.*?)\$EndEntities", text, re.DOTALL)
    if not found or not re.search(r"\$MeshFormat\s+4\.1", text):
        return text
    rows = [line.split() for line in found[2].splitlines()]
    points = int(found[1].split()[0])
    for index, row in enumerate(rows):
        count = 4 if index < points else 7
        if row[count] == "0":
            row[count] = "1 0"
    entities = "".join(" ".join(row) + "\n" for row in rows)
    return text[: found.start(2)] + entities + text[found.end(2) :]


def _cells(source: Any, name: str) -> RawMesh:
    if foreign := [block.type for block in source.cells if block.type not in DIMENSIONS]:
        raise unsupported_cells(name, foreign)
    blocks = [(DIMENSIONS[block.type], block.data.astype(np.intp)) for block in source.cells]
    return RawMesh(np.asarray(source.points, float), blocks)


def _add_labelled(raw: RawMesh, labels: list[Any], names: dict[tuple[int, int], str]) -> None:
    for (dimension, rows), values in zip(raw.blocks, labels, strict=False):
        values = np.ravel(values).astype(int)
        for label in np.unique(values[values > 0]).tolist():
            name = names.get((dimension, label), f"{_UNNAMED[dimension]} {label}")
            raw.add(dimension, name, rows[values == label])
