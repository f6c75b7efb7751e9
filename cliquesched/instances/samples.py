"""This module finds and loads the sample instances that ship with the app."""

from functools import cache
from pathlib import Path

from cliquesched.formats.files import load
from cliquesched.model.instance import Instance

# These samples lead the list, in this order. The others follow in the order of their file names.
_LISTED_FIRST = (
    "replicated-services",
    "paper-figure-1",
    "cliques-cost-nothing",
    "cliques-cost-a-lot",
    "infeasible",
)


def app_folder() -> Path:
    """Return the folder that holds `app.py`, `pages/` and `sample_instances/`.

    An installed package has them in its subfolder `_app`. A checkout has them at its root.
    """
    package = Path(__file__).resolve().parent.parent
    installed_folder = package / "_app"
    if (installed_folder / "app.py").exists():
        return installed_folder
    return package.parent


@cache
def samples() -> dict[str, Instance]:
    """Return the samples by their file names without `.json`, which links also use.

    All callers share the one dictionary, and so must not change it.
    """
    folder = app_folder() / "sample_instances"
    paths = {path.stem: path for path in sorted(folder.glob("*.json"))}
    names = dict.fromkeys([*_LISTED_FIRST, *paths])
    return {name: load(paths[name]) for name in names}
