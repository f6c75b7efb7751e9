"""Write lectures as a static site that needs no server or network."""

import argparse
from pathlib import Path

from cliquesched.commands import common
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.formats.text import decode
from cliquesched.model.errors import InstanceError
from cliquesched.service.capped import run_capped
from cliquesched.slides.lecture import Lecture, read_lecture, read_lecture_bytes
from cliquesched.slides.lectures import built_in_lectures


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "lectures", nargs="*", metavar="LECTURE.md", help="default: the built-in lectures"
    )
    parser.add_argument(
        "--output",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="gets index.html, and NAME.html for NAME.md",
    )
    parser.add_argument(
        "--with-notes",
        action="store_true",
        help="for the speaker: anybody with the files can read them",
    )
    parser.add_argument(
        "--encoding", help="the code page of files that are not Unicode, such as gbk"
    )
    add_force_flag(parser)


def _read_lectures(files: list[str], encoding: str | None) -> dict[str, Lecture]:
    """Return the lectures by the names that their pages get."""
    lectures: dict[str, Lecture] = {}
    for file in files:
        name = "lecture" if file == "-" else Path(file).stem
        raw = common.read_input(file)
        # Some file systems do not tell upper from lower case.
        if name.casefold() in map(str.casefold, lectures):
            raise InstanceError(f"Two lectures would both become {name}.html; rename one.")
        try:
            text, warnings = decode(raw, encoding)
            lectures[name] = run_capped(
                read_lecture_bytes, text.encode(), name, Path(file).resolve().parent
            )
        except InstanceError as error:
            raise InstanceError(f"{file}: {error}") from None
        common.warn(f"{file}: {warning}" for warning in warnings)
    return lectures


def run(arguments: argparse.Namespace) -> int:
    if arguments.lectures:
        lectures = _read_lectures(arguments.lectures, arguments.encoding)
    else:
        lectures = {name: read_lecture(text) for name, text in built_in_lectures().items()}
    # This import is slow, and a file that is refused need not wait for it.
    from cliquesched.slides.site import build_site, is_own_file

    site = build_site(lectures, arguments.with_notes)
    sources = {Path(file).resolve() for file in arguments.lectures}
    if any((arguments.output / name).resolve() in sources for name in site.files):
        raise InstanceError("The site would overwrite a lecture; choose another folder.")

    def may_replace(name: str, content: bytes) -> bool:
        return arguments.force or is_own_file(name, content)

    write_folder(arguments.output, site.files, may_replace)
    common.warn(site.problems)
    print(f"Open {arguments.output / 'index.html'}, or copy the folder to any web space.")
    return 0
