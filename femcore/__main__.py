"""`python -m femcore`: the command, for when its script is not on the path."""

import pkgutil
import sys
from pathlib import Path

if __name__ == "__main__":
    # `-m` puts the current folder first, where a student's numbers.py would hide Python's own.
    if sys.path and Path(sys.path[0]) == Path.cwd():
        sys.path.append(sys.path.pop(0))
    sys.exit(pkgutil.resolve_name("femcore_cases.cli:main")())
