"""This package stores the pages' longer explanations, each in a Markdown file of its own."""

import re
from importlib.resources import files


def explanation(name: str, **numbers: object) -> str:
    """Return the text of the file `name`.md, with each `<<key>>` replaced by `numbers[key]`.

    `name` may include a subfolder, as in "arguments/smith". The values are inserted into Markdown
    without escaping, so they must never be text that a user wrote.
    """
    text = files(__name__).joinpath(f"{name}.md").read_text(encoding="utf-8")
    return re.sub(r"<<(\w+)>>", lambda match: str(numbers[match[1]]), text)
