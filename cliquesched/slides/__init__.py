"""This package turns lectures in Markdown into slides, for the Lectures page and for a static site.

| module | purpose |
| --- | --- |
| `lectures` | The lectures that ship with the app |
| `lecture` | Reading a lecture, with the steps in `reader` |
| `macros`, `latex` | Typesetting its formulas |
| `images` | Embedding its images safely |
| `deck` | Drawing its pictures, and the data for the scripts in `deck/` |
| `handout`, `site` | Its printed form, and the site that `publish` writes |
"""
