"""What people call the columns of an edge list."""

import re
from collections import Counter
from collections.abc import Sequence

WEIGHT_NAMES = ("weight", "weights", "value", "w", "strength", "count")
ROW_NUMBERS = re.compile(r"|id|idx|index|no|nr|num|row|rowid|rowname|x|unnamed0|edge|(edge|link)id")
IDENTIFIER = re.compile(r".*(id|ids|index|idx|key)|unnamed\d+|no|nr|row|edge|")
TIME = re.compile(r".*(time|date|year|stamp).*|ts?|start|end|day")
CATEGORY = re.compile(r".*(type|label).*")

_AFFIX = r"(?:node|vertex|id|nid|name|label)*"
_SOURCE = re.compile(rf"{_AFFIX}(source|src|from|start|origin|sender|ego|head){_AFFIX}")
_TARGET = re.compile(
    rf"{_AFFIX}(target|tgt|trg|dst|dest|destination|to|end|receiver|recipient|alter|tail){_AFFIX}"
)
_NODE = re.compile(
    rf"{_AFFIX}(node|vertex|id|name|gene|protein|person|user|actor|author|character|city|station|"
    rf"region|country|item|word|member|participant|interactor|species|parent|child|friend|follower|"
    rf"followee|regulator|tf|bait|prey|predator|pre|post|subject|object|neighbou?r|partner)s?{_AFFIX}"
)
_LENGTH = re.compile(r"dist|len|km|(distance|length|cost|mile|(kilo)?met(er|re))s?")
_LETTERS = ("u", "v"), ("i", "j"), ("row", "col"), ("row", "column"), ("a", "b")


def word(cell: str) -> str:
    """A name in lower case, and with letters and digits only."""
    return re.sub(r"[\W_]", "", cell[:100].lower())


def plain(cells: Sequence[str]) -> list[str]:
    return list(map(word, cells))


def is_length(name: str) -> bool:
    """Whether a large number under this name means far.

    >>> [is_length(name) for name in ("Distance (km)", "roadLength", "district", "inv_dist")]
    [True, True, False, False]
    """
    words = [part.lower() for part in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name[:100])]
    return any(map(_LENGTH.fullmatch, words)) and {"inv", "inverse", "per"}.isdisjoint(words)


def is_heading(cell: str) -> bool:
    """Whether the word is more likely to head a column of nodes than to name one."""
    return any(pattern.fullmatch(word(cell)) for pattern in (_SOURCE, _TARGET, _NODE))


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns called source and target, in these words or in others like them."""
    names = plain(cells)
    for source, target in ("source", "target"), ("from", "to"):
        if source in names and target in names:
            return names.index(source), names.index(target)
    ends = [[k for k, n in enumerate(names) if end.fullmatch(n)] for end in (_SOURCE, _TARGET)]
    return (ends[0][0], ends[1][0]) if all(ends) else None


def paired_ends(cells: Sequence[str]) -> tuple[int, int, str] | None:
    """The first two columns like person1 and person2, or gene_a and gene_b, and their stem."""
    names = plain(cells)
    stems = Counter(name[:-1] for name in names)
    for k, name in enumerate(names):
        if match := re.fullmatch(r"(\D{3,}|id|v|n)(1)(\D*)|(\D{3,})(a)()", name):
            stem, mark, rest = (group for group in match.groups() if group is not None)
            twin = stem + {"1": "2", "a": "b"}[mark] + rest
            if twin in names and (stems[stem] <= 2 or stem == "v"):
                return k, names.index(twin), stem
    return None


def lettered_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """Columns called u and v, or the like. Such names alone never show that a row is a header."""
    names = plain(cells)
    pairs = (pair for pair in _LETTERS if set(pair) <= set(names))
    return next(((names.index(source), names.index(target)) for source, target in pairs), None)
