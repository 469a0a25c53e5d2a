"""Structural analysis: kinematic pairs, mobility, and the split into Assur groups."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

from femcore.linkage.model import Linkage, Slider
from femcore.messages import InputError, Message, listed

LARGEST_GROUP = 8
_DYAD_KINDS = {"RRR": 1, "RRP": 2, "RPR": 3, "PRP": 4, "RPP": 5}


@dataclass(frozen=True)
class Pair:
    """A pin, or a slider or slot with its line, between `link` and `base`."""

    link: int
    base: int
    point: str
    slider: Slider | None = None

    @property
    def kind(self) -> str:
        return "pin" if self.slider is None else "slot" if self.slider.turns else "slider"

    @property
    def constraints(self) -> int:
        return 1 if self.kind == "slot" else 2

    @property
    def links(self) -> tuple[int, int]:
        return min(self.link, self.base), max(self.link, self.base)


@dataclass(frozen=True)
class Group:
    """Links that have no freedom once those before them are placed."""

    links: tuple[int, ...]
    pairs: tuple[Pair, ...]

    @property
    def inner_pairs(self) -> tuple[Pair, ...]:
        return tuple(pair for pair in self.pairs if set(pair.links) <= set(self.links))

    @property
    def order(self) -> int:
        return len(self.pairs) - len(self.inner_pairs)

    @property
    def assur_class(self) -> int:
        """The most inner pairs on one link or round one closed contour; 2 for a dyad."""
        edges = [pair.links for pair in self.inner_pairs]
        on_one_link = max(sum(link in edge for edge in edges) for link in self.links)
        return max(2, on_one_link, *(_longest_loop([link], edges) for link in self.links))

    @property
    def letters(self) -> str | None:
        """A dyad's pairs from end to end, R for a pin and P for a slider; None for other groups."""
        if len(self.links) != 2 or len(self.pairs) != 3 or self.order != 2:
            return None
        first, last = (pair for pair in self.pairs if pair not in self.inner_pairs)
        word = "".join("P" if pair.slider else "R" for pair in (first, *self.inner_pairs, last))
        return max(word, word[::-1])

    @property
    def kind(self) -> int | None:
        return _DYAD_KINDS.get(self.letters or "")


@dataclass(frozen=True)
class Structure:
    driver: Group  # the crank on its pivot
    groups: tuple[Group, ...]  # in the order in which they are attached

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return tuple(pair for group in (self.driver, *self.groups) for pair in group.pairs)

    @property
    def moving_links(self) -> int:
        return 1 + sum(len(group.links) for group in self.groups)

    @property
    def higher_pairs(self) -> int:
        return sum(pair.kind == "slot" for pair in self.pairs)

    @property
    def lower_pairs(self) -> int:
        return len(self.pairs) - self.higher_pairs

    @property
    def mobility(self) -> int:
        """Chebyshev's W = 3n − 2p₅ − p₄."""
        return 3 * self.moving_links - 2 * self.lower_pairs - self.higher_pairs

    @property
    def assur_class(self) -> int:
        return max((group.assur_class for group in self.groups), default=1)


def _longest_loop(path: list[int], edges: Sequence[tuple[int, int]]) -> int:
    neighbours = [sum(edge) - path[-1] for edge in edges if path[-1] in edge]
    closed = len(path) if len(path) > 2 and path[0] in neighbours else 0
    onward = (_longest_loop([*path, link], edges) for link in neighbours if link not in path)
    return max([closed, *onward])


def link_names(linkage: Linkage, numbers: Collection[int]) -> Message:
    return listed([f"'{linkage.bodies[number].name}'" for number in numbers])


def _pairs(linkage: Linkage, links: Collection[int], placed: Sequence[int]) -> tuple[Pair, ...]:
    """The pairs that join `links` to each other and to the links already placed."""
    present = [*placed, *links]
    pairs = []
    for point, carriers in linkage.carriers.items():
        # Where three links meet, the pin belongs to the one placed first.
        meeting = sorted((link for link in carriers if link in present), key=present.index)
        pairs += [Pair(link, meeting[0], point) for link in meeting[1:] if link in links]
    for slider in linkage.sliders:
        ends = (slider.link, slider.guide)
        if all(end in present for end in ends) and any(end in links for end in ends):
            pairs.append(Pair(slider.link, slider.guide, slider.point, slider))
    return tuple(pairs)


def _freedom(links: Collection[int], pairs: Sequence[Pair]) -> int:
    return 3 * len(links) - sum(pair.constraints for pair in pairs)


def _check_mobility(linkage: Linkage) -> None:
    links = range(1, len(linkage.bodies))
    pairs = _pairs(linkage, links, [0])
    mobility = _freedom(links, pairs)
    if mobility != 1:
        slots = sum(pair.kind == "slot" for pair in pairs)
        raise InputError(
            "The mobility is W = 3·{links} − 2·{lower} − {higher} = {mobility}, but one crank "
            "drives only a linkage with W = 1. {advice}",
            links=len(links),
            lower=len(pairs) - slots,
            higher=slots,
            mobility=mobility,
            advice=Message("A pin or a slider is missing: links are pinned by sharing a point.")
            if mobility > 1
            else Message("There is a pin or a slider too many, or a link too few."),
        )
    for ends in dict.fromkeys(pair.links for pair in pairs):
        if sum(pair.constraints for pair in pairs if pair.links == ends) > 2:
            raise InputError(
                "The links {links} are joined so that they cannot move apart: make them one link.",
                links=link_names(linkage, ends),
            )


def _next_group(linkage: Linkage, placed: Sequence[int]) -> Group:
    free = [number for number in range(len(linkage.bodies)) if number not in placed]
    for count in range(1, LARGEST_GROUP + 1):
        for links in combinations(free, count):
            pairs = _pairs(linkage, links, placed)
            if _freedom(links, pairs) == 0:
                return Group(links, pairs)
            if _freedom(links, pairs) < 0:
                raise InputError(
                    "The count gives mobility 1, but only because the links {links} have too many "
                    "joints while others have too few.",
                    links=link_names(linkage, links),
                )
    raise InputError(
        "The links {links} do not split into Assur groups of up to {limit} links.",
        links=link_names(linkage, free),
        limit=LARGEST_GROUP,
    )


def find_structure(linkage: Linkage) -> Structure:
    """Split a linkage into its crank and Assur groups, refusing a mobility other than one."""
    _check_mobility(linkage)
    placed = [0, linkage.crank.link]
    driver = Group((linkage.crank.link,), _pairs(linkage, placed[1:], [0]))
    groups = []
    while len(placed) < len(linkage.bodies):
        groups.append(_next_group(linkage, placed))
        placed += groups[-1].links
    return Structure(driver, tuple(groups))
