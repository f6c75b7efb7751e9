"""This module configures the Markdown parser: CommonMark with tables, footnotes and spans."""

from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import validateLink
from mdit_py_plugins.attrs import attrs_plugin
from mdit_py_plugins.footnote import footnote_plugin


class _Parser(MarkdownIt):
    """This parser also accepts the `data:` addresses of embedded images, and leaves
    them unchanged.
    """

    def validateLink(self, url: str) -> bool:
        return url.startswith("data:image/") or validateLink(url)

    def normalizeLink(self, url: str) -> str:
        return url if url.startswith("data:") else super().normalizeLink(url)


def _make_parser() -> MarkdownIt:
    parser = _Parser("commonmark", {"html": False})
    parser.enable(["table", "strikethrough"])
    # Each slide shows its own footnotes, so they must not move to the end of the lecture.
    parser.use(footnote_plugin, move_to_end=False)
    parser.use(attrs_plugin, after=(), spans=True, allowed=("class",))
    # An escaped character stays a token of its own, so that it is never mistaken for markup.
    parser.disable("text_join")
    return parser


MARKDOWN = _make_parser()
