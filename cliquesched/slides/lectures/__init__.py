"""The lectures that ship with the app, one Markdown file each."""

from importlib.resources import files

NAMES = ("identical-machines", "flows", "hardness-and-fpt", "open-problems")


def built_in_lectures() -> dict[str, str]:
    return {
        name: files(__name__).joinpath(f"{name}.md").read_text(encoding="utf-8") for name in NAMES
    }
