"""This module collects the files that a class handed in, from a folder or a ZIP."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from cliquesched.commands import common
from cliquesched.formats.files import read_file
from cliquesched.formats.packed import is_visible, read_archive
from cliquesched.homework.platforms import Content
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import natural_sort_key
from cliquesched.service.capped import run_capped_if_packed


def list_visible_files(folder: Path) -> list[Path]:
    """Return the files under `folder` that are not hidden.

    Raise `InstanceError` if there are none.
    """
    files = [path for path in folder.rglob("*") if path.is_file()]
    visible = [path for path in files if is_visible(PurePosixPath(path.relative_to(folder)))]
    if not visible:
        raise InstanceError(f"There are no files in {folder}.")
    return sorted(visible, key=lambda path: natural_sort_key(str(path)))


def _read_folder(folder: Path, encoding: str | None) -> Iterator[tuple[str, Content]]:
    """Yield each file's name with its content or its error. An archive yields the files in it."""
    for path in list_visible_files(folder):
        name = path.relative_to(folder).as_posix()
        try:
            raw = read_file(path)
            unpacked = run_capped_if_packed(read_archive, raw, f"{name}/", encoding)
        except InstanceError as error:
            yield name, error
        else:
            yield from [(name, raw)] if unpacked is None else unpacked


def read_handed_in(file: str, encoding: str | None) -> Iterable[tuple[str, Content]] | bytes:
    """Return the named files of a folder or a ZIP, or the content of any other file."""
    if Path(file).is_dir():
        return _read_folder(Path(file), encoding)
    raw = common.read_input(file)
    files = run_capped_if_packed(read_archive, raw, "", encoding)
    if files is None:
        return raw
    if not files:
        raise InstanceError(f"There are no files in {file}.")
    return files
