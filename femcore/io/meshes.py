"""Read a mesh made elsewhere, with its named groups, and check it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from femcore.arrays import BoolArray, IntArray
from femcore.io.raw_mesh import RawMesh
from femcore.mesh import Mesh, oriented
from femcore.messages import FemcoreError, InputError, Message


@dataclass(frozen=True, eq=False)
class MeshFile:
    mesh: Mesh  # with the groups of triangles, lines and nodes as its faces and edges
    cell_sets: Mapping[str, IntArray]
    warnings: tuple[Message, ...]


def read_mesh(path: Path, unit: float) -> MeshFile:
    """Read a .msh, .inp or .vtu file whose lengths are in units of `unit` mm."""
    raw = _read(path)
    cells = _tetrahedra(raw, path.name)
    used = np.unique(cells)
    number = np.full(len(raw.points), -1, np.int32)
    number[used] = np.arange(len(used))
    mesh = oriented(Mesh(raw.points[used] * unit, number[cells]))
    _refuse_invalid(mesh, path.name)

    parts = {dimension: _parts(mesh, dimension) for dimension in {d for d, _ in raw.blocks} | {2}}
    for dimension in {1, 2} & {dimension for dimension, _ in raw.blocks}:
        rows = np.concatenate([r[:, : dimension + 1] for d, r in raw.blocks if d == dimension])
        if np.any(_lookup(parts[dimension], number[rows]) < 0):
            raise InputError(
                "{name} has shells or beams apart from its tetrahedra; they cannot be solved.",
                name=path.name,
            )
    found: dict[int, dict[str, IntArray]] = {1: {}, 2: {}, 3: {}}
    for (dimension, name), blocks in sorted(raw.groups.items(), key=lambda item: -item[0][0]):
        name = f"group {name}" if name.isdecimal() else name  # bare numbers select faces
        rows = number[np.concatenate(blocks)]
        if dimension:
            index = np.unique(_lookup(parts[dimension], rows))
            found[dimension][name] = index if dimension == 3 else parts[dimension][index]
        elif not any(name in groups for groups in found.values()):
            dimension, rows = _spanned(mesh, np.isin(np.arange(len(mesh.points)), rows))
            if len(rows):
                found[dimension][name] = rows
    mesh = oriented(replace(mesh, faces=found[2], edges=found[1]))
    return MeshFile(mesh, found[3], tuple(raw.warnings))


def _read(path: Path) -> RawMesh:
    suffix = path.suffix.lower()
    try:
        if suffix == ".inp":
            from femcore.io.inp_files import read_inp

            return read_inp(path)
        from femcore.io.meshio_files import read_msh, read_vtu

        return read_vtu(path) if suffix == ".vtu" else read_msh(path)
    except FemcoreError:
        raise
    except Exception as error:  # the readers fail in every way on a broken file
        raise InputError(
            "{name} is damaged or cut short, or is no {suffix} mesh ({cause}).",
            name=path.name,
            suffix=suffix,
            cause=str(error)[:120] or type(error).__name__,
        ) from error


def _tetrahedra(raw: RawMesh, name: str) -> IntArray:
    blocks = [rows for dimension, rows in raw.blocks if dimension == 3 and len(rows)]
    if not blocks:
        raise InputError(
            "{name} holds no tetrahedra. Mesh the volume, and in gmsh put it in a physical group.",
            name=name,
        )
    if len({rows.shape[1] for rows in blocks}) > 1:
        raise InputError("{name} mixes tetrahedra of 4 and of 10 nodes.", name=name)
    cells = np.concatenate(blocks)
    if not 0 <= cells.min() <= cells.max() < len(raw.points) or not np.isfinite(raw.points).all():
        raise InputError("{name} has nodes that are missing or not finite.", name=name)
    # Format 2.2 repeats a cell for each group that it is in.
    return cells[np.sort(np.unique(_labels(cells[:, :4]), return_index=True)[1])]


def _refuse_invalid(mesh: Mesh, name: str) -> None:
    invalid = np.flatnonzero((mesh.jacobians().min(axis=1) <= 0) | (mesh.quality() < 1e-8))
    if len(invalid):
        x, y, z = mesh.points[mesh.cells[invalid[0], :4]].mean(axis=0).tolist()
        raise InputError(
            "{name} has inverted or flat elements ({count}), as near ({x:.4g}; {y:.4g}; {z:.4g}) "
            "mm. Mesh it finer there, or give the part as a STEP file.",
            name=name,
            count=len(invalid),
            x=x,
            y=y,
            z=z,
        )


def _parts(mesh: Mesh, dimension: int) -> IntArray:
    """Every cell, or every side or edge of every cell, with its mid-side nodes."""
    if dimension == 2:
        local = np.array(mesh.element.faces)
    elif dimension == 1:
        local = np.column_stack([mesh.element.edges, 4 + np.arange(6)])[:, : mesh.element.order + 1]
    else:
        return mesh.cells
    return mesh.cells[:, local].reshape(-1, local.shape[1])


def _labels(rows: IntArray) -> IntArray:
    """The same small integer for the rows that hold the same nodes."""
    labels = np.zeros(len(rows), np.int64)
    for column in np.sort(rows, axis=1).T:
        labels = np.unique((labels << 32) + column + 1, return_inverse=True)[1]
    return labels


def _lookup(parts: IntArray, corners: IntArray) -> IntArray:
    """For each row of corners, a row of `parts` that has them, or -1."""
    labels = _labels(np.concatenate([parts[:, : corners.shape[1]], corners]))
    index = np.full(labels.max() + 1, -1)
    index[labels[: len(parts)]] = np.arange(len(parts))
    return index[labels[len(parts) :]]


def _spanned(mesh: Mesh, chosen: BoolArray) -> tuple[int, IntArray]:
    """The boundary triangles that a set of nodes covers or, failing any, the edges."""
    if chosen.all():
        return 2, mesh.boundary()[:0]
    corners_only = not chosen[mesh.cells[:, 4:]].any()
    triangles = mesh.boundary()
    triangles = triangles[chosen[triangles[:, : 3 if corners_only else None]].all(axis=1)]
    if len(triangles):
        return 2, triangles
    segments = _parts(mesh, 1)
    segments = segments[chosen[segments[:, : 2 if corners_only else None]].all(axis=1)]
    return 1, segments[np.unique(_labels(segments[:, :2]), return_index=True)[1]]
