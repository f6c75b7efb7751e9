"""This module writes a folder of files without destroying what somebody else put there."""

import argparse
from collections.abc import Callable, Mapping
from pathlib import Path

from cliquesched.commands import common
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed


def add_force_flag(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--force", action="store_true", help="replace whatever files are in the way"
    )


def write_folder(
    folder: Path, files: Mapping[str, bytes], may_replace: Callable[[str, bytes], bool]
) -> None:
    """Write all of `files`, whose keys are paths inside `folder`, or none if one is in the way.

    An existing file with other content is in the way unless `may_replace(name, its_content)`.
    """

    def is_in_the_way(name: str) -> bool:
        path = folder / name
        if not path.is_file():
            return path.exists()
        content = path.read_bytes()
        return content != files[name] and not may_replace(name, content)

    conflicts = [name for name in files if is_in_the_way(name)]
    if conflicts:
        raise InstanceError(
            f"Nothing was written: {folder} holds {listed(conflicts, 5)}, which this command did "
            "not write, or which somebody has changed since. Choose another folder, or give "
            "--force to replace what is in the way."
        )
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        common.write_file(path, content)
