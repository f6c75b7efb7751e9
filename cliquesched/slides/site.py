"""Lectures as a static site, which opens from disk or any web space and needs no server or network."""

import base64
import gzip
import hashlib
import io
import re
import threading
import zipfile
from collections.abc import Mapping
from html import escape
from typing import NamedTuple
from urllib.parse import quote

from cliquesched.drawing.board_json import script_json
from cliquesched.drawing.html_writer import asset, chart_script, html_page, joined_script
from cliquesched.drawing.still import still_of
from cliquesched.drawing.svg_writer import svg_text
from cliquesched.drawing.typesetting import runs_of
from cliquesched.model.errors import InstanceError
from cliquesched.slides.deck import deck_css, deck_data, drawn_with_picture, views_of
from cliquesched.slides.lecture import Lecture
from cliquesched.views.picture import Picture

CHART_SCRIPT = "plotly.min.js"
CREDIT = (
    "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
    "<cite>Total Completion Time Minimization for Scheduling with Incompatibility Cliques</cite>."
)
_MARKS_OF_OLDER_PAGES = ("script-src 'self' file: 'unsafe-inline'", f"<footer>{CREDIT}</footer></article>")
_RUN_TAGS = {"plain": "span", "italic": "i", "lowered": "sub", "raised": "sup"}


class Site(NamedTuple):
    files: dict[str, bytes]
    problems: list[str]

    def zipped(self, sources: Mapping[str, str]) -> bytes:
        """The lectures' Markdown, by name, lies beside the site, so that copying the site does not publish it."""
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in self.files.items():
                archive.writestr(f"course/{name}", data)
            for name, markdown in sources.items():
                archive.writestr(f"sources/{name}.md", markdown.encode(errors="replace"))
        return content.getvalue()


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
    return content.startswith(b"<!doctype html>") and all(part.encode() in content for part in _MARKS_OF_OLDER_PAGES)


def _page(title: str, body: str) -> bytes:
    page = html_page(title, deck_css() + asset("slides/deck/site.css"), body, scripts="'self' file:")
    content = page.encode(errors="replace").replace(b"\r\n", b"\n")
    return content + _checksum_line(content)


def _printed(picture: Picture, step: int) -> str:
    """A still for the handout. Charts are added by the page's script."""
    notice = f"<p>{escape(picture.notice)}</p>" if picture.notice else ""
    if picture.board is None:
        return notice
    index = step - 1
    runs = runs_of(picture.board.frames[index].caption)
    caption = "".join(f"<{_RUN_TAGS[run.kind]}>{escape(run.text)}</{_RUN_TAGS[run.kind]}>" for run in runs)
    return f"{notice}<figure>{svg_text(still_of(picture.board, index))}<figcaption>{caption}</figcaption></figure>"


def _packed(pictures: list[str]) -> str:
    """A line each. Their steps repeat much, and shrink to about a tenth."""
    return base64.b64encode(gzip.compress("\n".join(pictures).encode(), mtime=0)).decode()


def _lecture_page(lecture: Lecture) -> tuple[bytes, list[str], bool]:
    """With its problems, and whether it has charts."""
    pairs = {view: drawn_with_picture(view, threading.Event()) for view in views_of(lecture)}
    drawn, in_order = {view: pair[0] for view, pair in pairs.items()}, [pair[1] for pair in pairs.values()]
    data, sections = deck_data(lecture, drawn), []
    for number, slide in enumerate(data["slides"], start=1):
        printed = "" if slide["picture"] is None else _printed(in_order[slide["picture"]], slide["step"])
        sections.append(f"<section><h2>{number}. {slide['titleHtml']}</h2>\n{slide['html']}{printed}</section>")
    parts = [
        '<main id="deck"></main>',
        f'<script type="application/json" id="lecture">{script_json(data)}</script>',
        f'<script type="text/plain" id="pictures">{_packed([one.text for one in drawn.values()])}</script>',
        f'<article id="handout" class="slide-text"><h1>{escape(lecture.title)}</h1>',
        *sections,
        f"<footer>{CREDIT}</footer></article>",
        f'<script type="module">\n{joined_script("slides/deck/in_site.js")}</script>',
    ]
    has_charts = any(one.charts for one in in_order)
    problems = [problem for slide in data["slides"] for problem in slide["problems"]]
    return _page(lecture.title, "\n".join(parts)), problems, has_charts


def _index_page(lectures: Mapping[str, Lecture]) -> bytes:
    parts = ['<article class="contents slide-text"><h1>Scheduling with incompatibility cliques</h1>']
    parts.append("<p>PageDown and PageUp lead through a lecture. Its pictures are live, and need no network.</p>")
    for name, lecture in lectures.items():
        address = escape(f"./{quote(name)}.html")
        parts.append(f'<section><h2><a href="{address}">{escape(lecture.title)}</a></h2>{lecture.opening_html}<ol>')
        parts += [f'<li><a href="{address}#{at}">{one.title_html}</a></li>' for at, one in enumerate(lecture.slides, 1)]
        parts.append("</ol></section>")
    return _page("Lectures", "\n".join([*parts, f"<footer>{CREDIT}</footer></article>"]))


def build_site(lectures: Mapping[str, Lecture]) -> Site:
    """By the names that their pages get."""
    if "index" in map(str.casefold, lectures):
        raise InstanceError("A lecture cannot be named index, since that page lists the lectures.")
    site = Site({"index.html": _index_page(lectures)}, [])
    for name, lecture in lectures.items():
        site.files[f"{name}.html"], problems, has_charts = _lecture_page(lecture)
        site.problems.extend(f"{name}: {problem}" for problem in problems)
        if has_charts:
            site.files[CHART_SCRIPT] = chart_script()
    return site
