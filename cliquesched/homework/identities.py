"""This module decides whether two names, or two student numbers, belong to the same person."""

import re
from collections.abc import Iterable

from anyascii import anyascii

from cliquesched.homework.assignment import plain_identity

# No name has more words than this, and the limit keeps a long cell from costing time.
_MAX_WORDS_IN_NAME = 8


def name_words(name: str) -> list[str]:
    """Return the words of a name in lower case, transliterated to ASCII."""
    return re.findall("[a-z0-9]+", anyascii(name).lower())[:_MAX_WORDS_IN_NAME]


def name_forms(name: str) -> set[str]:
    """Return every rotation of a name's words, joined without spaces.

    Two spellings of one name have a form in common. For example, "Test, Ada", "ada test" and the
    "testada" of Canvas's file names all have the form "adatest" or "testada".
    """
    words = name_words(name)
    return {"".join(words[first:] + words[:first]) for first in range(len(words))}


def is_same_name(first: str, second: str) -> bool:
    return not name_forms(first).isdisjoint(name_forms(second))


def identifier_forms(identifier: str) -> set[str]:
    """Return what a student may type for an identifier: all of it, or an address up to its `@`."""
    local_part = identifier.partition("@")[0]
    return {plain_identity(identifier), plain_identity(local_part)} - {""}


def is_name(typed: str) -> bool:
    """Return whether a student typed a name, rather than a number or an email address."""
    return re.search(r"[\d@]", typed) is None


def is_same_person(typed: str, identities: Iterable[str]) -> bool:
    """Return whether `typed` is one of the names or identifiers that a person is known by."""
    typed_identifier = plain_identity(typed)
    return any(
        typed_identifier in identifier_forms(known) or is_same_name(typed, known)
        for known in identities
    )


def is_whole_class(affected: int, class_size: int) -> bool:
    """Return whether so many students are affected that one note should replace their warnings."""
    return affected > max(5, class_size / 2)
