"""Who handed a file in, as Moodle, Canvas and Blackboard say it in the file's name."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from anyascii import anyascii

from cliquesched.model.errors import InstanceError

Content = bytes | InstanceError
_START = r"(?:.*/)??"
_NAMES = {
    "Moodle": re.compile(
        _START + r"(?P<name>[^/]*)_(?P<id>\d+)_assignsubmission_(?P<part>file|onlinetext)_?/?(?P<own>.*)"
    ),
    "Blackboard": re.compile(_START + r"(?P<front>[^/]*)_attempt_\d{4}(?:-\d\d){5}(?:_(?P<own>.*)|\.txt)"),
    "Canvas": re.compile(_START + r"(?P<name>[^/_\s]+)_(?:LATE_)?(?P<id>\d+)_(?:\d+_(?P<own>.+)|(?:text|link)\.html)"),
}
_RECEIPT = re.compile(r"\A\W*[^:\n]{1,30}: *(?P<name>.*) \((?P<id>[^()\n]+)\)\s*$", re.MULTILINE)


class Sender(NamedTuple):
    platform: str
    id: str
    name: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


class HandIn(NamedTuple):
    path: str
    content: Content
    sender: Sender | None
    # The name that the student gave it, without what the platform put before.
    own_name: str
    # "receipt" or "online text", if the platform wrote this file itself.
    note: str = ""


def name_forms(name: str) -> set[str]:
    """Two spellings of one name share a form: "Test, Ada", "ada test" and Canvas's "testada"."""
    words = re.findall("[a-z0-9]+", anyascii(name).lower())[:8]
    return {"".join(words[turn:] + words[:turn]) for turn in range(len(words))}


def _receipts(files: list[tuple[str, Content]]) -> dict[str, Sender]:
    """By the front of Blackboard's names, which is the assignment's title and the user name. Both may hold `_`."""
    senders = {}
    for path, content in files:
        named = _NAMES["Blackboard"].fullmatch(path)
        if named and named["own"] is None and isinstance(content, bytes):
            found = _RECEIPT.search(content[:500].decode(errors="replace"))
            if found and named["front"].endswith(f"_{found['id']}"):
                senders[named["front"]] = Sender("Blackboard", found["id"], found["name"])
    return senders


def _hand_in(path: str, content: Content, receipts: dict[str, Sender]) -> HandIn:
    platform, found = next(((name, one) for name, rule in _NAMES.items() if (one := rule.fullmatch(path))), ("", None))
    if not found:
        return HandIn(path, content, None, path)
    if platform == "Blackboard":
        sender = receipts.get(found["front"]) or Sender(platform, found["front"].rpartition("_")[2])
        return HandIn(path, content, sender, found["own"] or "", "" if found["own"] else "receipt")
    is_text = found["own"] is None or found.groupdict().get("part") == "onlinetext"
    sender = Sender(platform, found["id"], found["name"])
    return HandIn(path, content, sender, found["own"] or "", "online text" if is_text else "")


def hand_ins(named_files: Iterable[tuple[str, Content]]) -> list[HandIn]:
    files = list(named_files)
    receipts = _receipts(files)
    found = [_hand_in(path, content, receipts) for path, content in files]
    # Canvas's names are plain enough to arise by chance, so they count only if most files have a platform's.
    if 2 * sum(one.sender is not None for one in found) > len(found):
        return found
    is_doubtful = [one.sender is not None and one.sender.platform == "Canvas" for one in found]
    return [
        HandIn(one.path, one.content, None, one.path) if doubtful else one
        for one, doubtful in zip(found, is_doubtful, strict=True)
    ]


def explained_notes(files: Iterable[HandIn]) -> dict[str, tuple[str, str]]:
    """By path, for each file that the platform wrote: a verdict, and what it means."""
    files = list(files)
    with_work = {one.sender for one in files if not one.note}
    what = {
        "receipt": "the platform's receipt",
        "online text": "text that was typed into the platform, and is not read",
    }
    return {
        one.path: (one.note, f"This is {what[one.note]}.")
        if one.sender in with_work
        else ("no file", f"{one.sender} handed in no file: this is {what[one.note]}.")
        for one in files
        if one.note
    }
