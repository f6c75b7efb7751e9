"""The files of a class, from a folder or a ZIP."""

from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from cliquesched.commands import common
from cliquesched.formats.files import file_bytes
from cliquesched.formats.packed import files_in, is_visible
from cliquesched.homework.platforms import Content
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import natural_order
from cliquesched.service.capped import capped_if_packed


def visible_files(folder: Path) -> list[Path]:
    visible = [
        path
        for path in folder.rglob("*")
        if path.is_file() and is_visible(PurePosixPath(path.relative_to(folder)))
    ]
    if not visible:
        raise InstanceError(f"There are no files in {folder}.")
    return sorted(visible, key=lambda path: natural_order(str(path)))


def _in_folder(folder: Path, encoding: str | None) -> Iterator[tuple[str, Content]]:
    """Each file's name and content, with archives opened; or why it cannot be had."""
    for path in visible_files(folder):
        name = path.relative_to(folder).as_posix()
        try:
            raw = file_bytes(path)
            inner = capped_if_packed(files_in, raw, f"{name}/", encoding)
            yield from [(name, raw)] if inner is None else inner
        except InstanceError as error:
            yield name, error


def handed_in(file: str, encoding: str | None) -> Iterable[tuple[str, Content]] | bytes:
    """The files of a folder or ZIP, or else the content of a single one."""
    if Path(file).is_dir():
        return _in_folder(Path(file), encoding)
    raw = common.input_bytes(file)
    if (files := capped_if_packed(files_in, raw, "", encoding)) is None:
        return raw
    if not files:
        raise InstanceError(f"There are no files in {file}.")
    return files
