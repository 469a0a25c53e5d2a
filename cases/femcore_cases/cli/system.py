"""What differs between operating systems: the user's language, and opening a file."""

import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from femcore.language import LANGUAGES

_VARIABLES = ("FEMCORE_LANG", "LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE")
_WINDOWS_RUSSIAN = 0x19  # the primary language, in the low ten bits of a language identifier


def system_language() -> str:
    locale = next(filter(None, map(os.environ.get, _VARIABLES)), None) or _windows_language()
    return locale[:2].lower() if locale[:2].lower() in LANGUAGES else "en"


def _windows_language() -> str:
    if sys.platform == "win32":
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_RUSSIAN:
            return "ru"
    return "en"


def open_files(paths: Iterable[Path]) -> bool:
    """Open each file in the program that the system has for it; False if there is none."""
    try:
        for path in paths:
            _open(path.resolve())
    except OSError:
        return False
    return True


def _open(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    else:
        mac = sys.platform == "darwin"
        if not (mac or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            raise OSError("no display")
        quiet = subprocess.DEVNULL
        command = ["open" if mac else "xdg-open", str(path)]
        subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
