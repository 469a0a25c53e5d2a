"""Run femcore from a checkout, setting it up in .venv first if need be.

python .run.py variant 3     any femcore command
python .run.py test          the tests; further arguments go to pytest
"""

import ctypes
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# gmsh, cadquery and VTK load these on Linux even when no window is shown.
LIBRARIES = {
    "libGLU.so.1": "libglu1-mesa",
    "libGL.so.1": "libgl1",
    "libXrender.so.1": "libxrender1",
    "libXcursor.so.1": "libxcursor1",
    "libXft.so.2": "libxft2",
    "libXinerama.so.1": "libxinerama1",
    "libgomp.so.1": "libgomp1",
    "libEGL.so.1": "libegl1",
    "libEGL_mesa.so.0": "libegl-mesa0 libgl1-mesa-dri",
}


def step(what, *command):
    """Set-up speaks on standard error, so that `--json` stays clean."""
    if subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit(f"Could not {what}; the reason is above.")


def loads(library):
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_libraries():
    """Only as root. Anyone else is told the line to run, by femcore, if one is needed."""
    if sys.platform != "linux" or os.geteuid() or not shutil.which("apt-get"):
        return
    missing = " ".join(name for library, name in LIBRARIES.items() if not loads(library))
    if missing:
        print(f"Installing system libraries: {missing}", file=sys.stderr)
        install = ["install", "-y", "--no-install-recommends", *missing.split()]
        for words in (["update"], install):
            subprocess.run(["apt-get", "-qq", *words], stdout=sys.stderr)


def install(target):
    """The stamp records what is installed, from which folder and which list of dependencies."""
    stamp = VENV / f"installed {target}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print(f"Setting femcore up in {VENV}; this is done once, and takes minutes.", file=sys.stderr)
    install_libraries()
    if not PYTHON.exists() or not list(VENV.glob("*/pip*")):
        step("make a virtual environment", sys.executable, "-m", "venv", VENV)
    extras = "[test]" if target == "test" else ""
    step("install femcore", PYTHON, "-m", "pip", "install", "--quiet", "-e", f"{ROOT}{extras}")
    for done in {target, "femcore"}:
        (VENV / f"installed {done}").write_text(wanted, encoding="ascii")


def main(words):
    if sys.version_info < (3, 11):  # noqa: UP036  # this file is what an older Python meets first
        sys.exit("femcore needs Python 3.11 or newer.")
    if words[:1] == ["test"]:
        install("test")
        child = subprocess.Popen([PYTHON, "-m", "pytest", "-q", "-n", "2", *words[1:]], cwd=ROOT)
    else:
        install("femcore")
        child = subprocess.Popen([PYTHON, "-P", "-m", "femcore", *words])
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child has it too, and cleans up after itself
            continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
