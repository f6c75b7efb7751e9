"""These tests check what the address holds when work is too long for it."""

import pytest

from cliquesched.formats.link import MAX_LINK_LENGTH
from cliquesched.service import kept_files
from tests.ui.test_pages import open_page, parameter, upload_table

# The padding makes a small formula too long for an address.
LONG_FORMULA = "(x | y)" + " " * MAX_LINK_LENGTH + "& (~x | y)"


@pytest.fixture
def unwritable_cache(monkeypatch, tmp_path):
    """Put a file where the cache's folder should be, which stops even the root user."""
    (tmp_path / "cache").write_text("")
    monkeypatch.setenv("CLIQUESCHED_CACHE", str(tmp_path / "cache"))


def test_a_long_text_is_saved_and_the_address_points_to_it():
    app = open_page("gadgets", kind="any-cnf", formula=LONG_FORMULA)
    pointer = parameter(app, "formula")
    assert len(pointer) < 100
    reloaded = open_page("gadgets", kind="any-cnf", formula=pointer)
    assert reloaded.text_input[0].value == LONG_FORMULA
    assert not app.toast


def test_a_long_text_that_cannot_be_saved_leaves_the_address_with_one_warning(unwritable_cache):
    app = open_page("gadgets", kind="any-cnf", formula=LONG_FORMULA)
    assert "formula" not in app.query_params
    assert "A reload will lose it." in app.toast[0].value

    app.run()
    assert app.text_input[0].value == LONG_FORMULA
    assert not app.toast


def test_the_address_does_not_name_an_upload_whose_file_could_not_be_saved(monkeypatch):
    table = b"job,clique,p\na,x,1\nb,x,2\n"
    keep = kept_files.keep
    # A disk that is nearly full refuses the file, but takes the small record of its options.
    monkeypatch.setattr(
        kept_files, "keep", lambda content: None if content == table else keep(content)
    )
    app = open_page("instance")
    upload_table(app, table)
    assert "how many machines" in app.warning[0].value
    assert "upload" not in app.query_params
