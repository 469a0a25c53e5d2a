"""The course's names for points and cuts."""

from string import ascii_uppercase

_NUMERALS = {
    1000: "M", 900: "CM", 500: "D", 400: "CD", 100: "C", 90: "XC", 50: "L", 40: "XL",
    10: "X", 9: "IX", 5: "V", 4: "IV", 1: "I",
}  # fmt: skip


def letter(index: int) -> str:
    """The name of a characteristic point, counted from zero.

    >>> letter(0), letter(25), letter(26)
    ('A', 'Z', 'A1')
    """
    lap, place = divmod(index, len(ascii_uppercase))
    return ascii_uppercase[place] + (str(lap) if lap else "")


def roman(index: int) -> str:
    """The number of a cut, counted from zero.

    >>> roman(0), roman(3), roman(18)
    ('I', 'IV', 'XIX')
    """
    rest, text = index + 1, ""
    for value, numeral in _NUMERALS.items():
        count, rest = divmod(rest, value)
        text += numeral * count
    return text
