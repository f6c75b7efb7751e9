"""This package holds what surrounds every page.

`page_frame.open_page` draws all of it. It uses `navigation` for the list of pages, `sidebar` for
the menu, and `browser_side` for the script that runs on every page.
"""
