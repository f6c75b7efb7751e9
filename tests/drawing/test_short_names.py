"""Test that shortened names fit their room and can still be told apart."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched.drawing.short_names import ShortNames

PIECES = st.sampled_from(
    ["production-", "eu-", "west-", "a", "b", "1", "2", "10", "…", " ", "#1", "x" * 30]
)


@given(st.lists(st.lists(PIECES, min_size=1, max_size=6).map("".join), unique=True), st.data())
def test_no_two_names_come_out_alike_whatever_their_room(names, data):
    short_names = ShortNames(names)
    owners = {}
    for name in names * 2:
        room = data.draw(st.integers(0, 30))
        label = short_names.fitted(name, room)
        assert len(label) <= room
        assert label or room < 10
        assert not label or owners.setdefault(label, name) == name


@pytest.mark.parametrize(
    ("names", "kept"),
    [
        (
            [f"production-cluster-node-{n}-in-frankfurt-main" for n in (11, 12, 21)],
            ["11", "12", "21"],
        ),
        ([f"Fräsmaschine in der Halle {side} am Tor" for side in ("Nord", "Süd")], ["Nord", "Süd"]),
        (["short", "a-very-long-name-indeed-yes"], ["short", "a-very"]),
    ],
)
def test_the_part_that_differs_is_kept(names, kept):
    short_names = ShortNames(names)
    for name, part in zip(names, kept, strict=True):
        assert part in short_names.fitted(name, 14)
