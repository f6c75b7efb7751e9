"""This module describes the blocks that hold other blocks: theorems, proofs, columns and lists.

A container is written either as a LaTeX environment or as one of Pandoc's fenced divs:

    \\begin{theorem}[Layers] ... \\end{theorem}

    ::: {.theorem name="Layers"}
    ...
    :::
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

_STATEMENTS = (
    "theorem lemma corollary proposition definition claim conjecture observation fact example "
    "remark problem exercise"
)
_ABBREVIATIONS = {
    "thm": "Theorem",
    "lem": "Lemma",
    "cor": "Corollary",
    "prop": "Proposition",
    "prp": "Proposition",
    "def": "Definition",
    "defn": "Definition",
    "cnj": "Conjecture",
    "exm": "Example",
    "exr": "Exercise",
    "rem": "Remark",
}
# This maps the name of each kind of statement to the word that heads it. `\newtheorem` adds more.
STATEMENT_LABELS = {name: name.capitalize() for name in _STATEMENTS.split()} | _ABBREVIATIONS

TITLED_BLOCKS = ("block", "alertblock", "exampleblock")
LISTS = ("itemize", "enumerate")
_LAYOUT_DIVS = ("columns", "column", "incremental", "nonincremental", "fragment", "center")
_LAYOUT_ENVIRONMENTS = ("columns", "column", "center", "quote", *LISTS)


class Container(NamedTuple):
    """A container is shown as an element whose CSS class is `style`."""

    style: str
    # A statement is headed by its label and its name, such as "Theorem" and "Layers". Both are
    # Markdown.
    label: str = ""
    name: str = ""
    # This is a column's share of the slide's width, in percent, or 0 for an equal share.
    width: int = 0
    is_incremental: bool = False


def _headed_container(kind: str, name: str, labels: Mapping[str, str]) -> Container | None:
    if kind == "proof":
        # As in LaTeX, the name of a proof replaces the word "Proof".
        return Container("proof", name or "Proof")
    if kind in TITLED_BLOCKS:
        return Container("statement", name)
    label = labels.get(kind) or labels.get(kind.lower())
    return Container("statement", label, name) if label else None


def container_of_environment(
    environment: str, option: str, argument: str, labels: Mapping[str, str]
) -> Container | None:
    """Return the container for `\\begin{environment}[option]{argument}`, or None if it is none."""
    kind = environment.removesuffix("*")
    if kind not in _LAYOUT_ENVIRONMENTS:
        return _headed_container(kind, argument or option, labels)
    share = re.match(r"\s*(0?\.\d{1,9})\s*\\", argument)
    width = round(100 * float(share[1])) if share else 0
    return Container(kind, width=width, is_incremental="<+" in option)


def container_of_div(description: str, labels: Mapping[str, str]) -> Container | None:
    """Return the container for a line `::: description`, or None if its class is not known."""
    if description.startswith("{"):
        named = re.search(r"""\b(?:name|title)=(?:"([^"]*)"|'([^']*)'|([^\s}]+))""", description)
        name = "".join(named.groups("")) if named else ""
        # Quarto gives the kind of a statement in its identifier, as in `#thm-layers`.
        unquoted = re.sub(r'"[^"]*"', "", description)
        kinds = re.findall(r"(?<![\w#])\.([\w-]+)", unquoted) + re.findall(
            r"#([a-z]+)[-:]", unquoted
        )
    else:
        kind, rest = re.split(r"(?=[\s\[({])|$", description, maxsplit=1)
        name = re.sub(r"^[\[(](.*)[\])]$", r"\1", rest.strip())
        kinds = [kind]

    for kind in kinds:
        if kind in _LAYOUT_DIVS:
            width = re.search(r'width="?(\d{1,3})%', description)
            return Container(kind, width=int(width[1]) if width else 0)
        if container := _headed_container(kind.lower(), name, labels):
            return container
    return None
