"""Find a table's header row, and tell what each column is."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from cliquesched.model.errors import InstanceError

Vocabulary = Mapping[str, str]

# A header such as `p:weight` is always a machine, whatever the machine is called.
MACHINE_PREFIX = "p:"
ROWS_SEARCHED = 50


class Row(NamedTuple):
    """Cells without their outer spaces; `number` is the row's number in the user's file."""

    number: int
    cells: list[str]


def vocabulary(**roles: str) -> Vocabulary:
    return {word: role for role, words in roles.items() for word in words.split()}


JOB_WORDS = "job jobs jobid jobname task tasks taskid taskname id name"
INSTANCE_WORDS = vocabulary(
    job=JOB_WORDS,
    clique="clique cliques cliqueid cliquename group groups groupid groupname bag bags bagid",
    p="p pj duration durations processingtime processingtimes proctime time times length size runtime",
    weight="weight weights w wj",
    machines="machines machine mj allowedmachines eligiblemachines allowed eligible",
)


def _word(heading: str) -> str:
    """`Processing time (min)` and `processing_time` are the same word."""
    heading = heading[:100].casefold()
    return re.sub(r"[\W_]+", "", re.sub(r"(?<=\S)\s+[(\[].*[)\]]$", "", heading))


def role_of(heading: str, words: Vocabulary) -> str | None:
    return None if heading.startswith(MACHINE_PREFIX) else words.get(_word(heading))


def misspelt_role(heading: str, words: Vocabulary) -> str | None:
    word = _word(heading)
    if heading.startswith(MACHINE_PREFIX) or not word.isalpha():
        return None
    # `machine A` is near `machines`, and is no slip.
    candidates = [known for known in words if len(known) > 5 and not known.startswith("machine")]
    nearest = get_close_matches(word, candidates, n=1, cutoff=0.82)
    return words[nearest[0]] if nearest else None


def known_roles(row: Row, words: Vocabulary) -> int:
    return len({role_of(cell, words) for cell in row.cells[:200] if cell} - {None})


def filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _has_number(row: Row) -> bool:
    return any(re.fullmatch(r"[\d.,]+", cell) for cell in row.cells[:200])


def find_header(rows: Sequence[Row], words: Vocabulary) -> int:
    """The index of the header among the first non-blank rows; what stands above it is a title."""
    if not rows:
        raise InstanceError("The file is empty.")
    rows = rows[:ROWS_SEARCHED]
    best, best_score = None, (0, 0)
    for index, row in enumerate(rows):
        score = (known_roles(row, words), filled(row))
        if best is not None and best_score[1] > 1 and _has_number(row):
            break
        if score[0] and score > best_score:
            best, best_score = index, score
    usual_width = Counter(map(filled, rows)).most_common(1)[0][0]
    if best is not None and (best_score[1] > 1 or usual_width == 1):
        return best
    # No known heading, or only a title such as "Jobs": all the columns may be machines.
    index = next(index for index, row in enumerate(rows) if filled(row) >= usual_width)
    if _has_number(rows[index]) and not known_roles(rows[index], words):
        raise InstanceError(
            f"row {rows[index].number}: this looks like data, and there is no header above it. "
            f"Name the columns in a first row, such as: {','.join(list(dict.fromkeys(words.values()))[:3])}"
        )
    return index
