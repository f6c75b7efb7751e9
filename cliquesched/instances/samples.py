"""The sample instances that ship with the app."""

from functools import cache
from pathlib import Path

from cliquesched.formats.files import load
from cliquesched.model.instance import Instance

SHOWN_FIRST = (
    "replicated-services",
    "paper-figure-1",
    "cliques-cost-nothing",
    "cliques-cost-a-lot",
    "infeasible",
)


def app_folder() -> Path:
    """Where app.py, pages/ and sample_instances/ are: inside the package when installed, else the checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "_app" if (package / "_app" / "app.py").exists() else package.parent


@cache
def samples() -> dict[str, Instance]:
    """By file name, which is also the sample's name in a link."""
    paths = {path.stem: path for path in sorted((app_folder() / "sample_instances").glob("*.json"))}
    return {name: load(paths[name]) for name in dict.fromkeys([*SHOWN_FIRST, *paths])}
