"""This module imports a user's file as an ordinary module.

Pickling, dataclasses and type hints look a module up in `sys.modules`, and the workers of
`multiprocessing` import it again by name. The module therefore gets a name that plain `import`
finds through `sys.path`. That is the file's own name if it is free. For a file such as `random.py`
or `sheet.2.py`, it is the name of a small loader file in a temporary folder.

Importing changes `sys.path` for good, so it is done only in the process that runs the function.
"""

import importlib
import importlib.util
import os
import re
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

from cliquesched.lab.outcomes import HarnessError
from cliquesched.lab.source_outline import SourceOutline

_LOADER_SOURCE = """\
import sys
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader

loader = SourceFileLoader(__name__, {path!a})
sys.modules[__name__] = module_from_spec(spec_from_loader(__name__, loader))
loader.exec_module(sys.modules[__name__])
"""


def prepare_import(path: Path, outline: SourceOutline, loader_folder: Path) -> str:
    """Make the file at the absolute `path` and its siblings importable, and return its name."""
    folder = path.parent
    if outline.has_relative_import() and (name := _prepare_package_import(path)):
        sys.path.append(str(folder))
        return name
    is_name_taken = _is_taken(path.stem, path)
    if is_name_taken or _would_hide_library(folder, outline):
        sys.path.append(str(folder))
        # Workers such as joblib's would otherwise search the current folder first as they start.
        os.environ["PYTHONSAFEPATH"] = "1"
    else:
        sys.path.insert(0, str(folder))
    if not is_name_taken and _is_found_by_name(path):
        return path.stem
    name = "own_" + re.sub(r"\W", "_", path.stem, flags=re.ASCII)
    loader_source = _LOADER_SOURCE.format(path=str(path))
    (loader_folder / f"{name}.py").write_text(loader_source, encoding="ascii")
    sys.path.insert(0, str(loader_folder))
    return name


def _prepare_package_import(path: Path) -> str | None:
    """Make the package around `path` importable, and return the file's dotted name, if any."""
    package = path.parent
    while (package.parent / "__init__.py").is_file() and package.parent != package:
        package = package.parent
    parts = path.with_suffix("").relative_to(package.parent).parts
    if _is_taken(parts[0], package / "__init__.py") or any("." in part for part in parts):
        return None
    sys.path.append(str(package.parent))
    return ".".join(parts)


def _is_taken(name: str, own_file: Path) -> bool:
    """Return whether `name` belongs to a loaded, standard or installed module other than ours."""
    if name in sys.modules or name in sys.stdlib_module_names:
        return True
    spec = None if "." in name else importlib.util.find_spec(name)
    return spec is not None and spec.origin != str(own_file)


def _is_found_by_name(path: Path) -> bool:
    """Return whether importing the file's stem finds it, rather than a package or nothing."""
    if "." in path.stem:
        return False
    spec = PathFinder.find_spec(path.stem, [str(path.parent)])
    return spec is not None and spec.origin == str(path)


def _would_hide_library(folder: Path, outline: SourceOutline) -> bool:
    """Return whether putting `folder` first would replace a library by an unrelated file.

    Another student's `queue.py` must not break `multiprocessing`. But a sibling that the file
    imports itself is meant, unless a module of that name is loaded already.
    """
    imported = {module.partition(".")[0] for module in outline.imported_modules()}
    intended = imported - set(sys.modules)
    libraries = {*sys.stdlib_module_names, *sys.modules} - {"__main__"}
    return any(sibling.stem in libraries - intended for sibling in folder.glob("*.py"))


def refuse_hidden_sibling(path: Path, error: BaseException) -> None:
    """Raise `HarnessError` if `error` arose because a library took the place of a sibling file."""
    module = None
    if isinstance(error, AttributeError):
        module = error.obj
    elif isinstance(error, ImportError):
        module = sys.modules.get(error.name or "")
    if not isinstance(module, ModuleType):
        return
    sibling = path.with_name(f"{module.__name__}.py")
    if sibling != path and sibling.is_file() and getattr(module, "__file__", "") != str(sibling):
        raise HarnessError(
            f"{path.name} cannot import {sibling.name} from its folder, because Python has "
            f"another module called {module.__name__}. Give {sibling.name} a different name."
        )


def import_libraries(modules: set[str], folder: Path) -> None:
    """Import libraries in advance, so that loading them does not count against a time limit."""
    for module in sorted(modules):
        top_level = module.partition(".")[0]
        if PathFinder.find_spec(top_level, [str(folder)]) is not None:
            continue  # The user's own code runs only when the user's code asks for it.
        try:
            importlib.import_module(module)
        except Exception:
            continue  # The function will meet the same error, and may handle it.
