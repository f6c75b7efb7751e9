"""This package turns the Markdown of a lecture into slides of safe HTML.

It reads the dialects of Marp, Pandoc, reveal.js and remark, and the LaTeX that lecturers mix into
them. `slides/lecture.py` calls its steps in this order:

1. `front_matter` reads the title and the settings.
2. `source` replaces whatever is not Markdown by placeholders: first the speaker's notes
   (`speaker_notes`), and then formulas, commands and blocks (`extensions`).
3. `markdown` parses what remains, with markdown-it.
4. `division` divides the parsed blocks into slides, by the rules that `dialect` chooses.
5. `rendering` writes each slide's HTML, and `unread_markup` warns of markup that is left as text.

Two rules hold throughout. What may be a speaker's note never reaches a slide. Every tag in the
result is written by this package, and so no tag that the author typed becomes live.
"""
