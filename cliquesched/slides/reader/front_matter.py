"""This module reads the settings at the top of a lecture: YAML, or Pandoc's title block."""

import re
from typing import Any, NamedTuple

import yaml

from cliquesched.slides.reader.problems import Problem

_YAML_BLOCK = re.compile(
    r"\s*---[ \t]*\n(\s*[\w-]+[ \t]*:.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)", re.DOTALL
)
# Each of up to three fields starts with a percent sign, and may go on in indented lines.
_TITLE_BLOCK = re.compile(r"\n*((?:%(?!%).*(?:\n|$)(?:[ \t]+\S.*(?:\n|$))*){1,3})")
_TITLE_BLOCK_FIELDS = ("title", "author", "date")


class FrontMatter(NamedTuple):
    """The front matter is a lecture's settings.

    All their values are text, lists or dictionaries.
    """

    settings: dict[str, Any]
    # This is the lecture with blank lines in place of the front matter, so that lines keep their
    # numbers.
    body: str
    problems: tuple[Problem, ...] = ()
    # This is set if the settings came from Pandoc's title block, the `%` lines at the top.
    is_title_block: bool = False

    def texts(self, name: str) -> list[str]:
        """Return the texts of a setting.

        It may be a list, and an author may have details beside a name.
        """
        setting = self.settings.get(name)
        items = setting if isinstance(setting, list) else [setting]
        values = [item.get("name") if isinstance(item, dict) else item for item in items]
        return [value for value in values if isinstance(value, str) and value]

    def is_on(self, name: str) -> bool:
        return self.settings.get(name) == "true"

    @property
    def title(self) -> str:
        return " ".join(self.texts("title"))


def _without(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n") + match.string[match.end() :]


def _read_title_block(block: str) -> dict[str, Any]:
    fields = re.split(r"^%", block, flags=re.MULTILINE)[1:]
    settings: dict[str, Any] = {}
    for name, text in zip(_TITLE_BLOCK_FIELDS, fields, strict=False):
        values = re.split(r"[;\n]", text) if name == "author" else [text]
        settings[name] = [" ".join(value.split()) for value in values]
    return settings


def read_front_matter(markdown: str) -> FrontMatter:
    """Split a lecture into its settings and its body. A lecture need not have any settings."""
    if match := _TITLE_BLOCK.match(markdown):
        return FrontMatter(_read_title_block(match[1]), _without(match), is_title_block=True)
    match = _YAML_BLOCK.match(markdown)
    if match is None:
        return FrontMatter({}, markdown)
    try:
        # The base loader builds no objects, so it is safe on anybody's file.
        settings = yaml.load(match[1], yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError):
        settings = None
    if isinstance(settings, dict):
        return FrontMatter(settings, _without(match))
    problem = Problem(
        1, "The front matter is not valid YAML, and is left out. Quote a value that has a colon."
    )
    return FrontMatter({}, _without(match), (problem,))
