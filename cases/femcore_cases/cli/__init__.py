"""The `femcore` command."""

from femcore_cases.cli.entry import main

__all__ = ["main"]
