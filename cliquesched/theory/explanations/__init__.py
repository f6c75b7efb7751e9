"""The pages' longer explanations, one Markdown file each."""

import re
from importlib.resources import files


def explanation(name: str, **numbers: object) -> str:
    """`<<key>>` in the file stands for one of the numbers. They are ours, and never a user's words."""
    text = files(__name__).joinpath(f"{name}.md").read_text(encoding="utf-8")
    return re.sub(r"<<(\w+)>>", lambda found: str(numbers[found[1]]), text)
