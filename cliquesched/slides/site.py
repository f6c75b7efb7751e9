"""This module writes lectures as a static site, which needs neither a server nor a network.

The site has an index and one self-contained page for each lecture. Only Plotly, which is large, is
a file that the pages share.
"""

import hashlib
import re
import threading
from collections.abc import Mapping
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import (
    chart_script,
    html_page,
    join_modules,
    packed_text,
    read_asset,
)
from cliquesched.figures.saving import zip_files
from cliquesched.model.errors import InstanceError
from cliquesched.slides.deck import deck_css, deck_data, draw_with_picture, views_of
from cliquesched.slides.handout import handout_section
from cliquesched.slides.lecture import Lecture

CHART_SCRIPT = "plotly.min.js"
CREDIT = (
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "<cite>Total Completion Time Minimization for Scheduling with Incompatibility Cliques</cite>."
)
_FOOTER = f"<footer>{CREDIT}</footer></article>"
# The pages of the earliest sites have no checksum, and are known by their policy and their credit.
_MARKS_OF_OLDER_PAGES = ("script-src 'self' file: 'unsafe-inline'", _FOOTER)


class Site(NamedTuple):
    """A site is its files by name, and the warnings that came up while it was built."""

    files: dict[str, bytes]
    problems: list[str]

    def zipped(self, sources: Mapping[str, str]) -> bytes:
        """Return a ZIP of the site and of the lectures' Markdown, which `sources` has by name.

        The Markdown holds the speaker's notes. It gets a folder beside the site, so that copying
        the site to a web server does not publish it.
        """
        files = {f"course/{name}": content for name, content in self.files.items()}
        for name, markdown in sources.items():
            files[f"sources/{name}.md"] = markdown.encode(errors="replace")
        return zip_files(files)


class _LecturePage(NamedTuple):
    content: bytes
    problems: list[str]
    has_charts: bool


def _checksum_line(page: bytes) -> bytes:
    checksum = hashlib.sha256(page).hexdigest()[:16]
    return f"<!-- cliquesched {checksum} -->\n".encode()


def is_own_file(name: str, content: bytes) -> bool:
    """Return whether `publish` wrote this file of a site, and nobody has changed it since."""
    # On Windows, git may have changed the line endings.
    content = content.replace(b"\r\n", b"\n")
    if name == CHART_SCRIPT:
        return content.startswith(b"/**\n* plotly.js v")
    if checksum := re.search(rb"<!-- cliquesched \w+ -->\n", content):
        return checksum[0] == _checksum_line(content.replace(checksum[0], b""))
    has_marks = all(mark.encode() in content for mark in _MARKS_OF_OLDER_PAGES)
    return content.startswith(b"<!doctype html>") and has_marks


def _build_page(title: str, body_parts: list[str]) -> bytes:
    """Return a whole page, which ends with the checksum that `is_own_file` verifies."""
    css = deck_css() + read_asset("slides/deck/site.css")
    page = html_page(title, css, "\n".join(body_parts), scripts="'self' file:")
    content = page.encode(errors="replace").replace(b"\r\n", b"\n")
    return content + _checksum_line(content)


def _build_lecture_page(lecture: Lecture) -> _LecturePage:
    """Build the page that has both the deck, for the screen, and the handout, for printing."""
    never_cancelled = threading.Event()
    drawn_by_view = {}
    pictures = []
    for view in views_of(lecture):
        drawn, picture = draw_with_picture(view, never_cancelled)
        drawn_by_view[view] = drawn
        pictures.append(picture)
    data, problems = deck_data(lecture, drawn_by_view)

    sections = []
    for slide in data["slides"]:
        index = slide["picture"]
        sections.append(handout_section(slide, None if index is None else pictures[index]))
    packed_pictures = packed_text("\n".join(drawn.text for drawn in drawn_by_view.values()))
    parts = [
        '<main id="deck"></main>',
        f'<script type="application/json" id="lecture">{script_json(data)}</script>',
        f'<script type="text/plain" id="pictures">{packed_pictures}</script>',
        f'<article id="handout" class="slide-text"><h1>{lecture.opening.title_html}</h1>',
        *sections,
        _FOOTER,
        f'<script type="module">\n{join_modules("slides/deck/in_site.js")}</script>',
    ]
    return _LecturePage(
        content=_build_page(lecture.title, parts),
        problems=[f"{problem.text} (line {problem.line})" for problem in problems],
        has_charts=any(picture.charts for picture in pictures),
    )


def _build_index_page(lectures: Mapping[str, Lecture]) -> bytes:
    parts = [
        '<article class="contents slide-text"><h1>Scheduling with incompatibility cliques</h1>',
        "<p>The arrow keys lead through a lecture, and ? lists all keys. The pictures are "
        "live.</p>",
    ]
    for name, lecture in lectures.items():
        address = escape(f"./{quote(name)}.html")
        heading = f'<h2><a href="{address}">{escape(lecture.title)}</a></h2>'
        parts.append(f"<section>{heading}{lecture.opening.html}<ol>")
        for number, slide in enumerate(lecture.slides, start=1):
            title_html = slide.title_html or escape(slide.title)
            parts.append(f'<li><a href="{address}#{number}">{title_html}</a></li>')
        parts.append("</ol></section>")
    return _build_page("Lectures", [*parts, _FOOTER])


def build_site(lectures: Mapping[str, Lecture], with_notes: bool = False) -> Site:
    """Build the site, in which the lecture under the key NAME becomes the page NAME.html."""
    if "index" in map(str.casefold, lectures):
        raise InstanceError("A lecture cannot be named index, since that page lists the lectures.")
    files = {"index.html": _build_index_page(lectures)}
    problems = []
    for name, lecture in lectures.items():
        page = _build_lecture_page(lecture if with_notes else lecture.without_notes())
        files[f"{name}.html"] = page.content
        problems += [f"{name}: {problem}" for problem in page.problems]
        if page.has_charts:
            files[CHART_SCRIPT] = chart_script()
    return Site(files, problems)
