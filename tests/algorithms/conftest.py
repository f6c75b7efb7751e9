import pytest

from cliquesched.algorithms.local_search import offer_first_schedule


@pytest.fixture
def no_local_search(monkeypatch):
    """A poor first schedule makes the exact method do the work."""
    monkeypatch.setattr(
        "cliquesched.algorithms.local_search.improve",
        lambda run, **settings: offer_first_schedule(run),
    )
