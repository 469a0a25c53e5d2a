"""The folder of results: files arrive whole, and nothing that is not ours is touched."""

import hashlib
import json
import os
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Self

from femcore.messages import InputError, Message, SolveError

MANIFEST = ".femcore.json"  # the checksum of every file that femcore wrote here
_STAGING = ".femcore-staging-"
_MAX_NAMES = 100

Checksums = dict[str, list[str]]


@dataclass(frozen=True)
class Published:
    folder: Path
    files: dict[str, Path]  # by the name each had in staging
    warnings: list[Message]


class OutputFolder:
    """Write into `staging`, then `publish`. Leaving the block without that leaves no trace."""

    staging: Path

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser()
        self._created: list[Path] = []

    def __enter__(self) -> Self:
        try:
            self._created = [p for p in (self.path, *self.path.parents) if not p.exists()]
            self.path.mkdir(parents=True, exist_ok=True)
            self._remove_abandoned()
            # Not tempfile.mkdtemp: on Windows its files would keep its owner-only permissions.
            self.staging = self.path / f"{_STAGING}{os.getpid()}-{os.urandom(3).hex()}"
            self.staging.mkdir()
        except OSError as error:
            self._remove_created()
            raise InputError(
                "Cannot write to the folder {folder}: {cause}. Choose another with --out.",
                folder=str(self.path),
                cause=explain(error),
            ) from None
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.staging, ignore_errors=True)
        self._remove_created()

    def publish(self, *, keep_stale: bool = False) -> Published:
        """Move the staged files into place, and remove those of ours that no longer belong."""
        old = self._read_manifest()
        staged = {
            file.relative_to(self.staging).as_posix(): _checksum(file)
            for file in sorted(self.staging.rglob("*"))
            if file.is_file()
        }
        # Should the process die midway, each file is then still known as ours, old or new.
        self._write_manifest(
            old | {n: [*old.get(n, []), new] for n, new in staged.items() if self._free(n, old)}
        )
        files, warnings, ours = {}, [], {}
        for name, checksum in staged.items():
            final, warning = self._place(name, old)
            files[name], ours[final] = self.path / final, [checksum]
            warnings += [warning] if warning else []
        for name in old.keys() - ours.keys():
            if keep_stale or not self._remove(name, old):
                ours[name] = old[name]
        self._write_manifest(ours)
        return Published(self.path, files, warnings)

    def _is_ours(self, name: str, known: Checksums) -> bool:
        file = self.path / name
        with suppress(OSError):
            inside = file.resolve() == self.path.resolve() / name  # no links, no way out
            return name in known and inside and file.is_file() and _checksum(file) in known[name]
        return False

    def _free(self, name: str, known: Checksums) -> bool:
        return not os.path.lexists(self.path / name) or self._is_ours(name, known)

    def _place(self, name: str, known: Checksums) -> tuple[str, Message | None]:
        free = self._free(name, known)
        for candidate in _names_beside(name):
            if self._free(candidate, known) and self._move(name, candidate):
                break
        else:
            raise SolveError("Cannot write the file {file}.", file=str(self.path / name))
        values = {"file": str(self.path / name), "other": PurePosixPath(candidate).name}
        if candidate == name:
            return name, None
        if free:
            return candidate, Message(
                "{file} cannot be replaced; it may be open in another program. "
                "The new one is beside it: {other}.",
                **values,
            )
        return candidate, Message(
            "{file} was edited or is not femcore's, so it is kept. "
            "The new one is beside it: {other}.",
            **values,
        )

    def _move(self, name: str, final: str) -> bool:
        target = self.path / final
        with suppress(OSError):
            if not _read_only(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                (self.staging / name).replace(target)
                return True
        return False

    def _remove(self, name: str, known: Checksums) -> bool:
        """Remove a stale file unless it is the user's by now; False if it has to wait."""
        file = self.path / name
        if not self._is_ours(name, known):
            return True
        with suppress(OSError):
            if not _read_only(file):
                file.unlink()
                _remove_empty([self.path / parent for parent in Path(name).parents[:-1]])
                return True
        return False

    def _read_manifest(self) -> Checksums:
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            files = json.loads((self.path / MANIFEST).read_bytes())["files"]
            return {name: list(sums) for name, sums in files.items() if not Path(name).anchor}
        return {}

    def _write_manifest(self, files: Checksums) -> None:
        draft = self.staging / MANIFEST
        draft.write_text(json.dumps({"format": 1, "files": files}, indent=1), encoding="utf-8")
        # On Windows a virus scanner may hold the old one. Should it never let go, the results
        # still arrive, and the next run takes them for the user's and writes beside them.
        for _ in range(10):
            with suppress(PermissionError):
                draft.replace(self.path / MANIFEST)
                return
            time.sleep(0.05)

    def _remove_abandoned(self) -> None:
        """Staging folders of runs that were killed outright."""
        for folder in self.path.glob(f"{_STAGING}*-*"):
            import psutil

            process = folder.name.split("-")[-2]
            if process.isdigit() and not psutil.pid_exists(int(process)):
                shutil.rmtree(folder, ignore_errors=True)

    def _remove_created(self) -> None:
        _remove_empty(self._created)


def check_writable(path: Path) -> None:
    """Refuse a folder now, rather than after a long solve."""
    with OutputFolder(path):
        pass


def explain(error: OSError) -> Message | str:
    if isinstance(error, PermissionError):
        return Message("access is denied")
    if isinstance(error, FileExistsError | NotADirectoryError):
        return Message("a file is in the way")
    return error.strerror or str(error)


def _checksum(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_only(file: Path) -> bool:
    return file.exists() and not file.stat().st_mode & stat.S_IWUSR


def _names_beside(name: str) -> Iterator[str]:
    path = PurePosixPath(name)
    yield name
    yield str(path.with_stem(f"{path.stem}.new"))
    for count in range(2, _MAX_NAMES):
        yield str(path.with_stem(f"{path.stem}.new{count}"))


def _remove_empty(folders: list[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()
