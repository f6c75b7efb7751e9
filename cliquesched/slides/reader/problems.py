"""This module defines the warnings that reading a lecture can give."""

from typing import NamedTuple


class Problem(NamedTuple):
    """A problem is a warning about one line of the lecture's file, counted from 1."""

    line: int
    text: str
    # A private problem is shown by `publish` and in the editor, but never to the audience. It may
    # quote the speaker's notes, or concern something that the author did on purpose.
    is_private: bool = False
