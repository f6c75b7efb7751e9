"""This module formats the names, counts and lists that appear in messages and captions."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

# This notice appears with every one of our answers to the paper's open problems.
OWN_RESULT_NOTICE = (
    "This result is this project's own, not the paper's. "
    "It was checked by computation and is not peer-reviewed. "
    "A search found no published answer, which does not show that there is none."
)
# This is the short form of that notice, for labels.
OURS = "ours, not peer-reviewed"
# This notice appears where costs are shown for an instance whose weights are all 0.
ZERO_WEIGHTS_NOTICE = (
    "All weights are 0, so every schedule really costs 0. The costs here count each weight as 1."
)

_MAX_STEM_LENGTH = 60
_MAX_LOOK_ALIKE_WARNINGS = 10
# Comparing words takes quadratic time, so `suggest_alternative` looks only at this many characters.
_MAX_COMPARED_LENGTH = 100
# `natural_sort_key` pads numbers to this many digits, so that they sort correctly as text.
_PADDED_DIGITS = 12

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


def quoted(value: object, max_length: int = 40) -> str:
    """Put a value in double quotes, shortened and with its unprintable characters escaped."""
    # One character more than fits is enough to tell whether the text has to be shortened.
    beginning = str(value)[: max_length + 1]
    escaped = "".join(char if char.isprintable() else repr(char)[1:-1] for char in beginning)
    return f'"{shortened(escaped, max_length)}"'


def shortened(text: str, max_length: int) -> str:
    """Cut text to at most `max_length` characters, of which the last is "…" if any were cut."""
    if len(text) <= max_length:
        return text
    return text[: max_length - 1] + "…"


def safe_stem(text: str) -> str:
    """Turn text into the stem of a file name, made of lower-case words joined by hyphens."""
    hyphenated = re.sub(r"\W+", "-", text).strip("-")
    return hyphenated.lower()[:_MAX_STEM_LENGTH]


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Write a count with its noun, such as "1 job" or "1,200 jobs". The default plural adds "s"."""
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def listed(items: Iterable[object], max_items: int = 8, conjunction: str = "and") -> str:
    """Join items as in "a, b and c", or as in "a, b and 5 more" if there are more than `max_items`.

    `conjunction` stands before the last item.
    """
    words = [str(item) for item in items]
    if len(words) > max_items:
        kept_count = max_items - 1
        words = [*words[:kept_count], f"{len(words) - kept_count:,} more"]
    if len(words) <= 1:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def warn_about_similar_names(what: str, names: Iterable[str]) -> list[str]:
    """Return warnings about names that differ so little that they may be typing errors.

    Names look alike if they differ only in case, spaces, underscores, final full stops or Unicode
    variants. `what` is the plural of what they name, such as "cliques".
    """
    spellings: dict[str, list[str]] = {}
    for name in names:
        folded = unicodedata.normalize("NFKC", name).casefold()
        key = re.sub(r"[\s_]", "", folded).rstrip(".")
        spellings.setdefault(key, []).append(name)
    groups = [group for group in spellings.values() if len(group) > 1]
    return [
        f"{listed(map(quoted, group))} look alike, and were read as different {what}."
        for group in groups[:_MAX_LOOK_ALIKE_WARNINGS]
    ]


def suggest_alternative(word: object, known: Iterable[str]) -> str:
    """Return a sentence that offers the most similar known word, or else lists the known words.

    The sentence begins with a space, so that it can be appended to a message.
    """
    known = list(known)
    matches = get_close_matches(str(word)[:_MAX_COMPARED_LENGTH], known, n=1)
    if matches:
        return f" Did you mean {quoted(matches[0])}?"
    return f" Known: {listed(known, max_items=14)}."


def typeset(notation: str) -> str:
    """Write three-field notation with Unicode subscripts, for places that cannot show LaTeX."""
    for plain, subscripted in _SUBSCRIPTS.items():
        notation = notation.replace(plain, subscripted)
    return notation


def natural_sort_key(name: str) -> tuple[str, str]:
    """Return a sort key that compares the numbers in names by value, so m2 precedes m10."""
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(_PADDED_DIGITS), name)
    return padded, name
