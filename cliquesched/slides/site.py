"""Lectures as a static site, which opens from disk or any web space and needs no server or network."""

import hashlib
import re
import threading
from collections.abc import Mapping
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import (
    asset,
    chart_script,
    html_page,
    joined_script,
    packed_text,
)
from cliquesched.figures.saving import zipped
from cliquesched.model.errors import InstanceError
from cliquesched.slides.deck import deck_css, deck_data, drawn_with_picture, views_of
from cliquesched.slides.handout import handout_section
from cliquesched.slides.lecture import Lecture

CHART_SCRIPT = "plotly.min.js"
CREDIT = (
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "<cite>Total Completion Time Minimization for Scheduling with Incompatibility Cliques</cite>."
)
_MARKS_OF_OLDER_PAGES = (
    "script-src 'self' file: 'unsafe-inline'",
    f"<footer>{CREDIT}</footer></article>",
)


class Site(NamedTuple):
    files: dict[str, bytes]
    problems: list[str]

    def zipped(self, sources: Mapping[str, str]) -> bytes:
        """The lectures' Markdown, by name, lies beside the site, so that copying the site does not publish it."""
        site = {f"course/{name}": data for name, data in self.files.items()}
        return zipped(
            site
            | {
                f"sources/{name}.md": text.encode(errors="replace")
                for name, text in sources.items()
            }
        )


def _checksum_line(page: bytes) -> bytes:
    return b"<!-- cliquesched %s -->\n" % hashlib.sha256(page).hexdigest()[:16].encode()


def is_own_file(name: str, content: bytes) -> bool:
    """Whether `publish` wrote this file of a site, and nobody has changed it."""
    content = content.replace(b"\r\n", b"\n")  # As git may leave it on Windows.
    if name == CHART_SCRIPT:
        return content.startswith(b"/**\n* plotly.js v")
    if checksum := re.search(rb"<!-- cliquesched \w+ -->\n", content):
        return checksum[0] == _checksum_line(content.replace(checksum[0], b""))
    # Pages without a checksum are known by their policy and their credit.
    return content.startswith(b"<!doctype html>") and all(
        part.encode() in content for part in _MARKS_OF_OLDER_PAGES
    )


def _page(title: str, body: str) -> bytes:
    page = html_page(
        title, deck_css() + asset("slides/deck/site.css"), body, scripts="'self' file:"
    )
    content = page.encode(errors="replace").replace(b"\r\n", b"\n")
    return content + _checksum_line(content)


def _lecture_page(lecture: Lecture) -> tuple[bytes, list[str], bool]:
    """With its problems, and whether it has charts."""
    pairs = {view: drawn_with_picture(view, threading.Event()) for view in views_of(lecture)}
    drawn, in_order = (
        {view: pair[0] for view, pair in pairs.items()},
        [pair[1] for pair in pairs.values()],
    )
    data, problems = deck_data(lecture, drawn)
    sections = [
        handout_section(one, None if one["picture"] is None else in_order[one["picture"]])
        for one in data["slides"]
    ]
    pictures = packed_text("\n".join(one.text for one in drawn.values()))
    parts = [
        '<main id="deck"></main>',
        f'<script type="application/json" id="lecture">{script_json(data)}</script>',
        f'<script type="text/plain" id="pictures">{pictures}</script>',
        f'<article id="handout" class="slide-text"><h1>{lecture.opening.title_html}</h1>',
        *sections,
        f"<footer>{CREDIT}</footer></article>",
        f'<script type="module">\n{joined_script("slides/deck/in_site.js")}</script>',
    ]
    has_charts = any(one.charts for one in in_order)
    return (
        _page(lecture.title, "\n".join(parts)),
        [f"{one.text} (line {one.line})" for one in problems],
        has_charts,
    )


def _index_page(lectures: Mapping[str, Lecture]) -> bytes:
    parts = [
        '<article class="contents slide-text"><h1>Scheduling with incompatibility cliques</h1>'
    ]
    parts.append(
        "<p>The arrow keys lead through a lecture, and ? lists all keys. The pictures are live.</p>"
    )
    for name, lecture in lectures.items():
        address = escape(f"./{quote(name)}.html")
        parts.append(
            f'<section><h2><a href="{address}">{escape(lecture.title)}</a></h2>{lecture.opening.html}<ol>'
        )
        parts += [
            f'<li><a href="{address}#{at}">{one.title_html or one.title}</a></li>'
            for at, one in enumerate(lecture.slides, 1)
        ]
        parts.append("</ol></section>")
    return _page("Lectures", "\n".join([*parts, f"<footer>{CREDIT}</footer></article>"]))


def build_site(lectures: Mapping[str, Lecture], with_notes: bool = False) -> Site:
    """By the names that their pages get."""
    if "index" in map(str.casefold, lectures):
        raise InstanceError("A lecture cannot be named index, since that page lists the lectures.")
    site = Site({"index.html": _index_page(lectures)}, [])
    for name, lecture in lectures.items():
        site.files[f"{name}.html"], problems, has_charts = _lecture_page(
            lecture if with_notes else lecture.without_notes()
        )
        site.problems.extend(f"{name}: {problem}" for problem in problems)
        if has_charts:
            site.files[CHART_SCRIPT] = chart_script()
    return site
