"""The base of every table in a case file: no unknown keys, and any letter case."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainValidator, model_validator

from femcore.messages import InputError, Message
from femcore_cases.reading.symbols import TO_LATIN

MAX_ENTRIES = 10_000  # of one kind, such as [[load]]
MAX_TEXT = 300
T = TypeVar("T")


def folded(word: str) -> str:
    """Drop the differences that a reader does not see or mind: case, look-alikes, separators."""
    return word.strip().upper().translate(TO_LATIN).replace("-", "_").replace(" ", "_")


def match_word(word: object, known: Iterable[str]) -> str | None:
    """The known word that is meant, if there is just one."""
    if not isinstance(word, str):
        return None
    choices = list(known)
    if word in choices:
        return word
    same = [choice for choice in choices if folded(choice) == folded(word)]
    return same[0] if len(same) == 1 else None


def nearest_word(word: object, known: Iterable[str]) -> str | None:
    by_form = {folded(choice): choice for choice in known}
    close = get_close_matches(folded(str(word)[:MAX_TEXT]), by_form, n=1, cutoff=0.7)
    return by_form[close[0]] if close else None


def suggestion(word: object, known: Iterable[str]) -> Message:
    """A sentence that offers the nearest known word, or else all of them."""
    choices = list(known)
    if nearest := nearest_word(word, choices):
        return Message('Did you mean "{word}"?', word=nearest)
    return Message("Choose from: {choices}.", choices=", ".join(choices))


def keyword(word: object, known: Iterable[str]) -> str:
    """The known word that is meant; an error with a suggestion if there is none."""
    choices = list(known)
    if (found := match_word(word, choices)) is None:
        raise InputError(unknown_word(word, choices))
    return found


def unknown_word(word: object, known: Iterable[str]) -> Message:
    text = str(word)[:MAX_TEXT]
    return Message('"{word}" is not known here. {fix}', word=text, fix=suggestion(word, known))


@dataclass(frozen=True)
class UnknownKey:
    """Stands in for the value of an unknown key, to carry the known ones into the error."""

    known: tuple[str, ...]


def _literals(annotation: Any) -> Iterator[str]:
    if get_origin(annotation) is Literal:
        yield from (word for word in get_args(annotation) if isinstance(word, str))
    elif get_origin(annotation) in (Union, UnionType, Annotated, tuple, list):
        for part in get_args(annotation):
            yield from _literals(part)


@cache
def _keywords(model: type[BaseModel]) -> dict[str, tuple[str, ...]]:
    """The keys of a table, each with the keywords that it may take."""
    fields = model.model_fields.items()
    return {info.alias or name: tuple(_literals(info.annotation)) for name, info in fields}


def _respelt(value: object, words: tuple[str, ...]) -> object:
    if words and isinstance(value, list):
        return [match_word(item, words) or item for item in value]
    return (words and match_word(value, words)) or value


class Entry(BaseModel):
    """A table of a case file. Its validators raise `InputError`."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        keywords = _keywords(cls)
        table: dict[str, object] = {}
        for written, value in data.items():
            key = match_word(written, keywords)
            if key in table:
                raise InputError('The key "{key}" is given twice.', key=key)
            if key is None:
                table[written] = UnknownKey(tuple(keywords))
            else:
                table[key] = _respelt(value, keywords[key])
        return table


def _table(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError("A table of keys and values is needed here.")
    return value


def by_keyword(key: str, *models: type[Entry]) -> PlainValidator:
    """Choose among tables by the keyword under `key`, a `Literal` field of each."""

    def choose(value: object) -> Entry:
        by_word = {word: model for model in models for word in _keywords(model)[key]}
        words = [word for written, word in _table(value).items() if match_word(written, [key])]
        if not words:
            raise InputError(
                'The key "{key}" is missing. {fix}', key=key, fix=suggestion("", by_word)
            )
        return by_word[keyword(words[0], by_word)].model_validate(value)

    return PlainValidator(choose)


def by_key(**models: type[Entry]) -> PlainValidator:
    """Choose among tables by which one of these keys is present."""

    def choose(value: object) -> Entry:
        written = list(_table(value))
        found = {models[key] for word in written if (key := match_word(word, models))}
        if not found:  # a misspelt key is then reported as such, with the table's other faults
            found = {models[key] for word in written if (key := nearest_word(word, models))}
        if len(found) != 1:
            raise InputError("Give exactly one of these keys: {keys}.", keys=", ".join(models))
        return found.pop().model_validate(value)

    return PlainValidator(choose)


def as_entries(value: object) -> list[Any]:
    """A lone [load] counts as one [[load]]."""
    entries = list(value) if isinstance(value, list | tuple) else [value]
    if len(entries) > MAX_ENTRIES:
        raise InputError(
            "There are {count} entries; the limit is {limit}.",
            count=len(entries),
            limit=MAX_ENTRIES,
        )
    return entries


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("Text in quotes is needed here.")
    if len(str(value)) > MAX_TEXT:
        raise InputError("The text is longer than the limit of {limit} characters.", limit=MAX_TEXT)
    # Word and Excel files cannot hold control characters, and terminals obey them.
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", str(value)).split())


Entries = Annotated[tuple[T, ...], BeforeValidator(as_entries)]
Text = Annotated[str, PlainValidator(_text)]
