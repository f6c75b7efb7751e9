"""This package holds the lectures that ship with the app, one Markdown file each."""

from importlib.resources import files

# They are in the order of the course. Each name is also part of an address, and so must not change.
NAMES = ("identical-machines", "flows", "hardness-and-fpt", "open-problems")


def built_in_lectures() -> dict[str, str]:
    """Return the Markdown of each lecture, by its name."""
    folder = files(__name__)
    return {name: folder.joinpath(f"{name}.md").read_text(encoding="utf-8") for name in NAMES}
