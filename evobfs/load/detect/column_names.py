"""What a column's name says about its role."""

import re
from collections.abc import Sequence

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
_FILLERS = {"id", "ids", "node", "vertex", "name", "idx", "index", "user"}
_TIMES = [
    {"time", "timestamp", "timestamps", "datetime", "ts", "unixtime", "unixts"},
    {"date", "t", "when", "epoch", "times", "dt", "timestep"},
    {"year", "month", "week", "day", "step", "period", "snapshot", "round", "frame", "created", "sent"},
]
WEAK = len(_TIMES) - 1
_WEIGHTS = {"weight", "weights", "w", "amount", "value", "count", "rating", "score", "duration", "sign"}


def words(name: str) -> list[str]:
    """'FromNodeId' and 'from_node_id' both give from, node, id. A unit in brackets is dropped."""
    name = re.sub(r"(?<=\w)\s*[(\[].*", "", name[:200])
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name).casefold()
    name = re.sub(r"\b(from|to|source|target|src|dst)(node)?(id)?\b", r"\1 \2 \3", name)
    return re.findall(r"[^\W\d_]+|\d+", name)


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


def role(name: str) -> str | None:
    """Either "source", "target" or None."""
    parts = set(words(name))
    if time_rank(name) is not None or bool(parts & _SOURCES) == bool(parts & _TARGETS):
        return None
    return "source" if parts & _SOURCES else "target"


def node_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """The (source, target) columns that the names point to best. More than one pair is a tie."""
    by_context: dict[tuple[str, ...], list[tuple[int, str]]] = {}
    for column, name in enumerate(names):
        parts = words(name)
        for index, word in enumerate(parts):
            by_context.setdefault((*parts[:index], "", *parts[index + 1 :]), []).append((column, word))
    ranked: dict[int, list[tuple[int, int]]] = {}
    for context, members in by_context.items():
        others = set(context) - {""}
        if is_weight(" ".join(others)) or any(time_rank(word) is not None for word in others):
            continue
        firsts = [member for member in members if member[1] in _PAIRS or member[1] in dict(_BARE_PAIRS)]
        for source, first in firsts[:20]:
            for target, second in members:
                if second in _PAIRS.get(first, "").split() and (others or first != "start"):
                    ranked.setdefault(0 if others <= _FILLERS else 1, []).append((source, target))
                elif (first, second) in _BARE_PAIRS and (others or first != "1"):
                    ranked.setdefault(3 if others <= _FILLERS else 4, []).append((source, target))
    roles = [role(name) for name in names]
    if roles.count("source") == roles.count("target") == 1:
        pair = (roles.index("source"), roles.index("target"))
        plain = all(len(set(words(names[column])) - _FILLERS) == 1 for column in pair)
        ranked.setdefault(2 if plain else 5, []).append(pair)
    # Two bare words that are no usual pair, such as sender and payee, tie with from_country and to_country.
    bare = [c for c, name in enumerate(names) if roles[c] and len(words(name)) == 1]
    sides = [[c for c in bare if roles[c] == side] for side in ("source", "target")]
    if min(ranked, default=0) == 1 and all(sides):
        ranked[1].insert(0, (sides[0][0], sides[1][0]))
    return ranked[min(ranked)] if ranked else []


def header_score(cells: Sequence[str]) -> int:
    """How many of the three columns these cells name."""
    roles = {role(cell) for cell in cells} - {None}
    if not any(time_rank(cell) is not None for cell in cells):
        return len(roles)
    return 1 + (2 if node_pairs(cells) else len(roles))
