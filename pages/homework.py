"""This page lets a teacher set an assignment, and mark what the class hands in."""

from cliquesched.ui.frame import page_frame
from cliquesched.ui.homework import keeping, marking, setting
from cliquesched.ui.option_widgets import show_option
from cliquesched.views.options import Choice

VIEW = Choice("view", "View", "", {"set": "Set", "mark": "Mark"}, look="buttons")

page_frame.open_page("homework")
with page_frame.title_row():
    view = show_option(VIEW)
if view == "set":
    setting.show()
else:
    marking.show()
    keeping.show_kept_assignments()
