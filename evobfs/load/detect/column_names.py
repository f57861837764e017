"""What a column's name says about its role."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache

from evobfs.base import limits

_PAIRS = {
    "source": "target destination dest sink",
    "src": "dst dest tgt trg target",
    "from": "to",
    "sender": "recipient receiver beneficiary",
    "actor": "recipient receiver target",
    "origin": "destination dest",
    "orig": "dest",
    "caller": "callee",
    "citing": "cited",
    "payer": "payee",
    "follower": "followee followed",
    "ego": "alter",
    "start": "end",
}
_SOURCES = set(_PAIRS) - {"start"}
_TARGETS = {word for words in _PAIRS.values() for word in words.split()} - {"end"}
# These mean something only together, and beside the same other words: node1 and node2.
_BARE_PAIRS = {
    ("i", "j"),
    ("u", "v"),
    ("u", "i"),
    ("s", "t"),
    ("s", "d"),
    ("a", "b"),
    ("1", "2"),
    ("user", "item"),
}
_PAIR_WORDS = {*_PAIRS, *" ".join(_PAIRS.values()).split(), *(word for pair in _BARE_PAIRS for word in pair)}
_FILLERS = {"id", "ids", "node", "vertex", "name", "idx", "index", "user"}
_TIMES = [
    {"time", "timestamp", "timestamps", "datetime", "ts", "unixtime", "unixts"},
    {"date", "t", "when", "epoch", "times", "dt", "timestep"},
    {"year", "month", "week", "day", "step", "period", "snapshot", "round", "frame", "created", "sent"},
]
WEAK = len(_TIMES) - 1
_WEIGHTS = {"weight", "weights", "w", "amount", "value", "count", "rating", "score", "duration", "sign"}


# Each name is asked about many times, and a header may have thousands.
@lru_cache(limits.COLUMNS)
def words(name: str) -> tuple[str, ...]:
    """'FromNodeId' and 'from_node_id' both give from, node, id. A unit in brackets is dropped."""
    name = re.sub(r"(?<=\w)\s*[(\[].*", "", name[:200])
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name).casefold()
    name = re.sub(r"\b(from|to|source|target|src|dst)(node)?(id)?\b", _spaced_groups, name)
    return tuple(re.findall(r"[^\W\d_]+|\d+", name))


def _spaced_groups(found: re.Match[str]) -> str:
    return " ".join(found.groups(""))


@lru_cache(limits.COLUMNS)
def time_rank(name: str) -> int | None:
    """0 for the surest names of a time, more for weaker ones, and None for other names."""
    parts = words(name)
    for rank, names in enumerate(_TIMES):
        if "".join(parts) in names or name.casefold() in names:
            return rank
    if len(parts) > 1 and (set(parts) & ({"date", "year", "epoch"} | _TIMES[0]) or parts[-1] == "at"):
        return WEAK
    return None


def is_weight(name: str) -> bool:
    return bool(set(words(name)) & _WEIGHTS)


def is_index(name: str) -> bool:
    """Whether this is how pandas or R names the column of row numbers."""
    return bool(re.fullmatch(r"|Unnamed: \d+|index|__index_level_\d+__|X|\.\.\.1|#|rownames", name))


@lru_cache(limits.COLUMNS)
def role(name: str) -> str | None:
    """Either "source", "target" or None."""
    parts = set(words(name))
    if time_rank(name) is not None or bool(parts & _SOURCES) == bool(parts & _TARGETS):
        return None
    return "source" if parts & _SOURCES else "target"


class _Match(IntEnum):
    """How two names point to a source and a target, best first. "Plain" is with no other words but fillers."""

    PLAIN_PAIR = 0  # from_id, to_id
    PAIR = 1  # from_country, to_country
    PLAIN_ROLES = 2  # sender, payee
    PLAIN_BARE_PAIR = 3  # node1, node2
    BARE_PAIR = 4  # team1, team2
    ROLES = 5  # sender_bank, payee_account


def node_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """The (source, target) columns that the names point to best. More than one pair is a tie."""
    ranked: dict[_Match, list[tuple[int, int]]] = {}
    for match, pair in _pairs_differing_in_one_word(names):
        ranked.setdefault(match, []).append(pair)
    roles = [role(name) for name in names]
    if roles.count("source") == roles.count("target") == 1:
        pair = (roles.index("source"), roles.index("target"))
        plain = all(len(set(words(names[column])) - _FILLERS) == 1 for column in pair)
        ranked[_Match.PLAIN_ROLES if plain else _Match.ROLES] = [pair]
    if not ranked:
        return []
    best = min(ranked)
    # Two bare words that are no usual pair, such as sender and payee, tie with from_country and to_country.
    bare = [column for column, name in enumerate(names) if roles[column] and len(words(name)) == 1]
    sources = [column for column in bare if roles[column] == "source"]
    targets = [column for column in bare if roles[column] == "target"]
    if best == _Match.PAIR and sources and targets:
        return [(sources[0], targets[0]), *ranked[best]]
    return ranked[best]


def _pairs_differing_in_one_word(names: Sequence[str]) -> Iterator[tuple[_Match, tuple[int, int]]]:
    by_context: dict[tuple[str, ...], list[tuple[int, str]]] = {}
    for column, name in enumerate(names):
        parts = words(name)
        for index, word in enumerate(parts):
            if word in _PAIR_WORDS:
                by_context.setdefault((*parts[:index], "", *parts[index + 1 :]), []).append((column, word))
    for context, members in by_context.items():
        others = set(context) - {""}
        if is_weight(" ".join(others)) or any(time_rank(word) is not None for word in others):
            continue
        plain = others <= _FILLERS
        firsts = [member for member in members if member[1] in _PAIRS or member[1] in dict(_BARE_PAIRS)]
        for source, first in firsts[:20]:
            for target, second in members:
                if second in _PAIRS.get(first, "").split() and (others or first != "start"):
                    yield _Match.PLAIN_PAIR if plain else _Match.PAIR, (source, target)
                elif (first, second) in _BARE_PAIRS and (others or first != "1"):
                    yield _Match.PLAIN_BARE_PAIR if plain else _Match.BARE_PAIR, (source, target)


def header_score(cells: Sequence[str]) -> int:
    """How many of the three columns these cells name."""
    roles = {role(cell) for cell in cells} - {None}
    if not any(time_rank(cell) is not None for cell in cells):
        return len(roles)
    return 1 + (2 if node_pairs(cells) else len(roles))
