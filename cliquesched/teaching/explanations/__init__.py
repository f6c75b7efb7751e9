"""The pages' longer explanations, one Markdown file each."""

from importlib.resources import files


def explanation(name: str) -> str:
    return files(__name__).joinpath(f"{name}.md").read_text(encoding="utf-8")
