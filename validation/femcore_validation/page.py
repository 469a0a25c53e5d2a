"""The results on the page of the docs: `python -m femcore_validation.page docs/validation.md`."""

import inspect
import sys
from pathlib import Path

from femcore_validation.command import cells, headings
from femcore_validation.records import Trial
from femcore_validation.suite import PROBLEMS, attempt

RESULTS = "## Results\n"  # all of the page below this line is written here


def section(trial: Trial) -> str:
    problem = trial.problem
    rows = [headings(), ["---", *["--:"] * 4, "---"], *map(cells, trial.checks)]
    names_by_reason: dict[str, list[str]] = {}
    for check in trial.checks:
        names_by_reason.setdefault(check.reason, []).append(f"`{check.name}`")
    reasons = [f"- {', '.join(names)}: {reason}." for reason, names in names_by_reason.items()]
    paragraphs = [
        f"### {problem.title}",
        f"{inspect.getdoc(problem.solve)}\nSource: {problem.source}. Name: `{problem.name}`.",
        "\n".join(f"| {' | '.join(row)} |" for row in rows),
        "\n".join(["Why these tolerances:", *reasons]),
        *([f"Not solved: {trial.failure}"] if trial.failure else []),
    ]
    return "\n\n".join(paragraphs)


def rewrite(page: Path) -> None:
    introduction = page.read_text(encoding="utf-8").partition(RESULTS)[0]
    sections = "\n\n".join(section(attempt(problem)) for problem in PROBLEMS)
    page.write_text(f"{introduction}{RESULTS}\n{sections}\n", encoding="utf-8")


if __name__ == "__main__":
    rewrite(Path(sys.argv[1]))
