"""This package holds the tabs of the Instance page.

`editor` draws the tables, and `sources` the samples, the generator and the downloads. `upload`
draws the Upload tab from `upload_options` and `upload_preview`, and `upload_state` holds the
uploaded file.
"""
