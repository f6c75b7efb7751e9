"""This module matches the names in a handed-in schedule to those of an instance.

A name is matched exactly if possible, then by its normalised spelling, and last by the number in
it. A name that could stand for two jobs or machines is an error, and is never guessed.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from cliquesched.formats.table.vocabulary import names_a_job, names_a_machine
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

_LEADING_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)")
_SEPARATORS_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\s_\-‐-―]+(?=\d)")
_SEPARATORS = re.compile(r"[\s_\-‐-―\u200b]+")
# A spreadsheet may have turned the name 2 into 2.0.
_NUMBERED_NAME = re.compile(r"\D*(\d{1,9})(?:\.0+)?")

# A numbering maps the number that stands for a name to that name's index in the instance.
_Numbering = dict[int, int]


def normalize_name(name: str) -> str:
    """Return a normal form without case, spaces, hyphens, underscores and leading zeros.

    For example, `Task_007` and `task-7` have the same form, but `j1-2` and `j12` do not.
    """
    text = unicodedata.normalize("NFKC", name).casefold()
    text = _LEADING_ZEROS.sub("", text)
    text = _SEPARATORS_BETWEEN_DIGITS.sub("·", text)
    return _SEPARATORS.sub("", text)


def _extract_number(name: str) -> int | None:
    """Return the number of a name such as `m2` or `2`, or None unless it has one, at its end."""
    match = _NUMBERED_NAME.fullmatch(name)
    return int(match[1]) if match else None


class NameMatcher:
    """This finds which of an instance's jobs, or which of its machines, a written name stands for.

    Attributes:
        kind: Either "job" or "machine".
        names: The names in the instance.
        warnings: The caller's list, which gets a warning if a name is not matched exactly.
    """

    def __init__(self, kind: str, names: Sequence[str], warnings: list[str]) -> None:
        self.kind = kind
        self.names = names
        self.warnings = warnings

    def match(self, written_names: Iterable[str]) -> dict[str, int]:
        """Return the index in `names` of each written name. Unknown names are left out.

        Raises:
            InstanceError: A name is ambiguous, or none of the names is known.
        """
        distinct_names = list(dict.fromkeys(written_names))
        index_by_name = {name: index for index, name in enumerate(self.names)}
        exact = {name: index_by_name[name] for name in distinct_names if name in index_by_name}
        unmatched = [name for name in distinct_names if name not in exact]
        inexact = self._match_by_spelling(unmatched)
        unmatched = [name for name in unmatched if name not in inexact]
        inexact |= self._match_by_number(unmatched, others_matched=bool(exact or inexact))

        if inexact:
            readings = [
                f"{quoted(name)} as {quoted(self.names[index])}" for name, index in inexact.items()
            ]
            self.warnings.append(f"Read the {self.kind} {listed(readings, 4)}.")
        if distinct_names and not exact and not inexact:
            raise InstanceError(
                f"None of its {self.kind}s is one of the instance's: "
                f"it has {listed(map(quoted, distinct_names), 3)}, "
                f"and the instance has {listed(map(quoted, self.names), 3)}."
            )
        return exact | inexact

    def _match_by_spelling(self, written_names: Sequence[str]) -> dict[str, int]:
        if not written_names:
            return {}
        indices_by_form: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            indices_by_form.setdefault(normalize_name(name), []).append(index)
        matches = {}
        for name in written_names:
            indices = indices_by_form.get(normalize_name(name), [])
            if len(indices) > 1:
                raise self._make_ambiguity_error(name, indices)
            if indices:
                matches[name] = indices[0]
        return matches

    def _match_by_number(
        self, written_names: Sequence[str], others_matched: bool
    ) -> dict[str, int]:
        """Match names such as `2` or `Machine 2`. All plausible numberings must agree on each."""
        is_generic_name = names_a_job if self.kind == "job" else names_a_machine
        number_by_name = {}
        for name in written_names:
            number = _extract_number(name)
            if number is not None and (name[0].isdigit() or is_generic_name(name)):
                number_by_name[name] = number
        if not number_by_name:
            return {}

        numberings = self._find_numberings(set(number_by_name.values()), others_matched)
        matches = {}
        for name, number in number_by_name.items():
            indices = sorted({numbering[number] for numbering in numberings if number in numbering})
            if len(indices) > 1:
                raise self._make_ambiguity_error(name, indices)
            if indices:
                matches[name] = indices[0]
        return matches

    def _find_numberings(self, numbers: set[int], others_matched: bool) -> list[_Numbering]:
        """Return the numberings that the author of `numbers` may have had in mind.

        A number may be the label in a name, as 2 is in `m2`, or it may count the names from 1 or
        from 0. An author who wrote other names in full is not taken to be counting.
        """
        by_label: _Numbering = {}
        for index, name in enumerate(self.names):
            label = _extract_number(name)
            if label is not None:
                by_label[label] = index
        has_distinct_labels = len(by_label) == len(self.names)
        if others_matched:
            return [by_label] if has_distinct_labels else []

        from_one = {index + 1: index for index in range(len(self.names))}
        from_zero = {index: index for index in range(len(self.names))}
        candidates = [from_one, from_zero]
        if has_distinct_labels:
            if by_label in candidates and numbers <= by_label.keys():
                # The instance itself counts its names, which settles where the count starts.
                return [by_label]
            candidates.append(by_label)
        complete = [numbering for numbering in candidates if numbers <= numbering.keys()]
        if not complete and has_distinct_labels:
            # Some number stands for nothing. It stays unmatched, to be reported as a violation.
            return [by_label]
        return complete

    def _make_ambiguity_error(self, name: str, indices: Sequence[int]) -> InstanceError:
        choices = listed((quoted(self.names[index]) for index in indices), conjunction="or")
        return InstanceError(
            f"The {self.kind} {quoted(name)} may be {choices}; write its name as in the instance."
        )
