"""argparse, speaking the user's language."""

import re
from argparse import SUPPRESS, Action, ArgumentParser, HelpFormatter, Namespace
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NoReturn

from femcore.language import LANGUAGES, tr
from femcore.messages import InputError, Message, listed


class _Formatter(HelpFormatter):
    def add_usage(
        self, usage: str | None, actions: Iterable[Action], groups: Any, prefix: str | None = None
    ) -> None:
        super().add_usage(usage, actions, groups, tr("usage:") + " " if prefix is None else prefix)


class Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(formatter_class=_Formatter, add_help=False, allow_abbrev=False, **settings)
        self._positionals.title, self._optionals.title = tr("arguments"), tr("options")
        self.add_argument("-h", "--help", action="help", help=tr("show this help"))
        self.add_argument(
            "--lang",
            type=str.lower,
            choices=LANGUAGES,
            default=SUPPRESS,
            help=tr("the language (default: the system's)"),
        )
        self.add_argument("--json", action="store_true", help=tr("print one JSON document"))

    def parse(self, words: list[str], namespace: Namespace) -> Namespace:
        return self.parse_args(_with_negative_values(words), namespace)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Refuse unknown words here, where the command's own options can be suggested."""
        parsed, unknown = super().parse_known_args(args, namespace)
        if unknown:
            self._refuse(self._unknown(unknown[0]))
        return parsed, unknown

    def error(self, message: str) -> NoReturn:
        self._refuse(_reworded(message))

    def _refuse(self, cause: Message | str) -> NoReturn:
        see = Message('See "{command} --help".', command=self.prog)
        raise InputError(listed([cause, see], " "))

    def _unknown(self, word: str) -> Message:
        if not word.startswith("-"):
            return Message('"{word}" is extra. Put a value with spaces in quotes.', word=word)
        known = {flag.lower(): flag for flag in self._option_string_actions}
        unknown = Message("There is no option {word}.", word=word)
        for close in get_close_matches(word.partition("=")[0].lower(), known, n=1, cutoff=0.7):
            return listed([unknown, Message('Did you mean "{word}"?', word=known[close])], " ")
        return unknown


def _with_negative_values(words: list[str]) -> list[str]:
    """argparse would take the -1e3 of `--force -1e3` for an option."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-([\d.,]|inf)", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _reworded(complaint: str) -> Message | str:
    if found := re.match(r"the following arguments are required: (.*)", complaint):
        return Message("Missing: {names}.", names=found[1])
    if not (found := re.match(r"argument (.+?): (.*)", complaint, re.DOTALL)):
        return complaint
    name, cause = found[1], found[2]
    if cause.startswith("expected"):
        return Message("{name} needs a value.", name=name)
    if found := re.match(r"invalid choice: '?(.*?)'? \(choose from (.*)\)", cause):
        return Message(
            '{name} cannot be "{word}". Choose from: {choices}.',
            name=name,
            word=found[1],
            choices=found[2].replace("'", ""),
        )
    if found := re.match(r"(?:invalid \w+ value:|ignored explicit argument) '?(.*?)'?$", cause):
        return Message('{name} cannot be "{word}".', name=name, word=found[1])
    if found := re.match(r"not allowed with argument (.*)", cause):
        return Message("{name} cannot go with {other}.", name=name, other=found[1])
    return f"{name}: {cause}"
