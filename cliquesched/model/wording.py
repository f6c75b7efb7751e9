"""Small pieces of the sentences that errors and captions are made of."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches


def quoted(value: object, longest: int = 40) -> str:
    text = "".join(
        char if char.isprintable() else repr(char)[1:-1] for char in str(value)[: longest + 1]
    )
    return f'"{shortened(text, longest)}"'


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def safe_stem(text: str) -> str:
    """For a file's name."""
    return re.sub(r"[^\w]+", "-", text).strip("-").lower()[:60]


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    """`a, b and c`, or `a, b and 5 more` past `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def look_alikes(what: str, names: Iterable[str]) -> list[str]:
    """A warning for each of the first groups of names that differ only in case, spaces or the like."""
    spellings: dict[str, list[str]] = {}
    for name in names:
        plain = re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name).casefold()).rstrip(".")
        spellings.setdefault(plain, []).append(name)
    alike = [group for group in spellings.values() if len(group) > 1][:10]
    return [
        f"{listed(map(quoted, group))} look alike, and were read as different {what}."
        for group in alike
    ]


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence, with its leading space, that offers the nearest known word or else all of them."""
    known = list(known)
    nearest = get_close_matches(str(word)[:100], known, n=1)
    return f" Did you mean {quoted(nearest[0])}?" if nearest else f" Known: {listed(known, 14)}."


_SUBSCRIPTS = {
    "Cj": "Cⱼ",
    "wj": "wⱼ",
    "p1": "p₁",
    "p2": "p₂",
    "p3": "p₃",
    "a1..ak": "a₁…aₖ",
    "p_k^i": "pₖⁱ",
    "p_max": "pₘₐₓ",
}


def typeset(notation: str) -> str:
    """Our own notation with real subscripts, for places that cannot take LaTeX."""
    for plain, lowered in _SUBSCRIPTS.items():
        notation = notation.replace(plain, lowered)
    return notation


def natural_order(name: str) -> tuple[str, str]:
    """A sort key that puts m2 before m10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name), name


# Stands wherever one of our answers to the paper's open problems appears.
OWN_RESULT = (
    "This result is this project's own, not the paper's. It was checked by computation and is not peer-reviewed. "
    "A search found no published answer, which does not show that there is none."
)
OURS = "ours, not peer-reviewed"
NO_WEIGHTS = (
    "All weights are 0, so every schedule really costs 0. The costs here count each weight as 1."
)
