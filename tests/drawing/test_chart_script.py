"""Test the copy of plotly.js that saved charts and published sites carry."""

from plotly.offline import get_plotlyjs_version

from cliquesched.drawing.html_writer import chart_script
from cliquesched.slides.site import CHART_SCRIPT, is_own_file


def test_the_script_is_that_of_the_installed_plotly():
    assert f"plotly.js v{get_plotlyjs_version()}".encode() in chart_script()[:100]


def test_a_site_recognises_the_script_as_its_own_file():
    assert is_own_file(CHART_SCRIPT, chart_script())
    assert not is_own_file(CHART_SCRIPT, b"// This is somebody else's script.")
