"""This module reads who handed a file in from the name that a learning platform gave the file.

| platform   | name                                                                   |
| ---------- | ---------------------------------------------------------------------- |
| Moodle     | `Ada Test_101_assignsubmission_file/answers.json`                      |
| Canvas     | `testada_LATE_5101_88101_answers.json`, `anon_Xk3pQ_88101_answers.json` |
| Blackboard | `Week 1_atest_attempt_2026-03-02-10-00-00_answers.json`                |

The folder of a Moodle group looks like a student's, but has the group's name and the group's ID.
Only a gradebook can tell the two apart; see `placement.py`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cliquesched.model.errors import InstanceError

MOODLE = "Moodle"
CANVAS = "Canvas"
BLACKBOARD = "Blackboard"

# A file's content is its bytes, or the error that says why they could not be read.
Content = bytes | InstanceError

_ANY_FOLDERS = r"(?:.*/)??"
# Moodle's default group, which holds the students who are in no group, has no ID.
_MOODLE_NAME = re.compile(
    _ANY_FOLDERS
    + (
        r"(?P<name>[^/]*?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>file"
        r"|onlinetext)_?/?(?P<own>.*)"
    )
)
_CANVAS_ENDING = r"_(?:\d+_(?P<own>.+)|(?:text|link)\.html)"
_CANVAS_ANONYMOUS_NAME = re.compile(
    _ANY_FOLDERS + r"(?:LATE_)?(?P<id>anon_[A-Za-z0-9]{5})" + _CANVAS_ENDING
)
_CANVAS_NAME = re.compile(
    _ANY_FOLDERS + r"(?P<name>[^/_\s]*)_(?:LATE_)?(?P<id>\d+)" + _CANVAS_ENDING
)
# The prefix is the assignment's title and the user name, joined by `_`. Both may contain `_` too.
_BLACKBOARD_NAME = re.compile(
    _ANY_FOLDERS + r"(?P<prefix>[^/]*)_attempt_\d{4}(?:-\d\d){5}(?:_(?P<own>.*)|\.txt)"
)
# A receipt begins with a line such as "Name: Ada Test (atest)", in the site's language.
_BLACKBOARD_RECEIPT = re.compile(
    r"\A\W*[^:\n]{1,30}: *(?P<name>.*) \((?P<id>[^()\n]+)\)\s*$", re.MULTILINE
)

_NOTE_DESCRIPTIONS = {
    "receipt": "the platform's receipt",
    "online text": "text that was typed into the platform, and is not read",
}


class Sender(NamedTuple):
    """A sender is the student or group that, according to a platform, handed a file in."""

    platform: str
    id: str
    name: str = ""
    # The ID of an anonymous sender is a random code, which no gradebook contains.
    is_anonymous: bool = False
    # Blackboard joins the title and the user name with "_", which both may contain. Without a
    # receipt, these longer user names are possible too, and a gradebook may settle which it is.
    longer_ids: tuple[str, ...] = ()

    @property
    def possible_ids(self) -> tuple[str, ...]:
        """Return the IDs that the sender may have, the longest first."""
        return (*self.longer_ids, self.id) if self.id else ()

    def __str__(self) -> str:
        if self.name and self.id:
            return f"{self.name} ({self.id})"
        return self.name or self.id


class HandIn(NamedTuple):
    """A hand-in is one file of a class, with what its name says about it."""

    path: str
    content: Content
    sender: Sender | None
    # This is the name that the student gave the file, without what the platform put before it.
    own_name: str
    # This is "receipt" or "online text" if the platform wrote the file itself, and otherwise empty.
    note: str = ""


def _find_blackboard_senders(files: list[tuple[str, Content]]) -> dict[str, Sender]:
    """Return the sender for each prefix of Blackboard's file names.

    A receipt states the user name. Without one, the user name is what follows the assignment's
    title, and the other files of the class show where that title ends.
    """
    senders = {}
    prefixes = set()
    for path, content in files:
        match = _BLACKBOARD_NAME.fullmatch(path)
        if match is None:
            continue
        prefix = match["prefix"]
        prefixes.add(prefix)
        if match["own"] is None and isinstance(content, bytes):
            receipt = _BLACKBOARD_RECEIPT.search(content[:500].decode(errors="replace"))
            if receipt and prefix.endswith(f"_{receipt['id']}"):
                senders[prefix] = Sender(BLACKBOARD, receipt["id"], receipt["name"])

    without_receipt = prefixes - senders.keys()
    titles = {prefix.removesuffix(f"_{sender.id}") for prefix, sender in senders.items()}
    titles |= {prefix.rpartition("_")[0] for prefix in without_receipt}
    for prefix in without_receipt:
        separators = [index for index, char in enumerate(prefix) if char == "_"]
        title_end = next((index for index in separators if prefix[:index] in titles), -1)
        longer_ids = tuple(prefix[index + 1 :] for index in separators if index < title_end)
        senders[prefix] = Sender(BLACKBOARD, prefix[title_end + 1 :], longer_ids=longer_ids)
    return senders


def _read_name(path: str, content: Content, blackboard_senders: dict[str, Sender]) -> HandIn:
    if match := _MOODLE_NAME.fullmatch(path):
        sender = Sender(MOODLE, match["id"] or "", match["name"])
        note = "online text" if match["plugin"] == "onlinetext" else ""
    elif match := _BLACKBOARD_NAME.fullmatch(path):
        sender = blackboard_senders[match["prefix"]]
        note = "" if match["own"] else "receipt"
    elif match := _CANVAS_ANONYMOUS_NAME.fullmatch(path):
        sender = Sender(CANVAS, match["id"], is_anonymous=True)
        note = "" if match["own"] else "online text"
    elif match := _CANVAS_NAME.fullmatch(path):
        sender = Sender(CANVAS, match["id"], match["name"])
        note = "" if match["own"] else "online text"
    else:
        return HandIn(path, content, None, path)
    return HandIn(path, content, sender, match["own"] or "", note)


def possible_canvas_sender(path: str) -> Sender | None:
    """Return the sender that a file would have if Canvas had named it, even among other files."""
    match = _CANVAS_NAME.fullmatch(path)
    return Sender(CANVAS, match["id"], match["name"]) if match else None


def hand_ins(named_files: Iterable[tuple[str, Content]]) -> list[HandIn]:
    """Return the files of a class, each with the sender that its name shows, if any."""
    files = list(named_files)
    blackboard_senders = _find_blackboard_senders(files)
    found = [_read_name(path, content, blackboard_senders) for path, content in files]
    with_sender = sum(file.sender is not None for file in found)
    if 2 * with_sender > len(found):
        return found
    # Canvas's names are plain enough to arise by chance, so they count only where most files
    # were named by a platform.
    return [
        HandIn(file.path, file.content, None, file.path)
        if file.sender and file.sender.platform == CANVAS
        else file
        for file in found
    ]


def explained_notes(files: Iterable[HandIn]) -> dict[str, tuple[str, str]]:
    """Return a verdict and an explanation for each file that the platform wrote, by its path."""
    files = list(files)
    senders_with_work = {file.sender for file in files if not file.note}
    explanations = {}
    for file in files:
        if not file.note:
            continue
        description = _NOTE_DESCRIPTIONS[file.note]
        if file.sender in senders_with_work:
            explanations[file.path] = (file.note, f"This is {description}.")
        else:
            explanations[file.path] = (
                "no file",
                f"{file.sender} handed in no file: this is {description}.",
            )
    return explanations
