"""This module connects a Streamlit page to its view.

A view in `views/` builds a picture by asking a `Link` for options and for solutions. On a slide,
the link answers from a fixed address. On a page it is a `PageLink`, which draws a widget for each
option that it is asked for, and shows progress while it solves.
"""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.service.cache import STORYBOARDS
from cliquesched.service.child_process import Work
from cliquesched.ui import address, background, solving, state, widgets
from cliquesched.ui.option_widgets import show_option
from cliquesched.ui.player_component import PickListener, show_board
from cliquesched.views.link import Link, Plot
from cliquesched.views.options import Option
from cliquesched.views.picture import Picture

T = TypeVar("T")


def _adopt_sample(sample: str, algorithm: str | None) -> None:
    state.use_sample(sample)
    # Without the preset, the page would choose an algorithm afresh for the new instance.
    address.preset(address.current_page(), "algorithm", algorithm)


class PageLink(Link):
    """The link of the page in view.

    Attributes:
        controls: The container in which the next widgets are drawn. By default it is a new row at
            the place where the link is created. A page may replace it at any time.
        places: Containers for particular options, by name. They take precedence over `controls`.
    """

    def __init__(self, controls: Any = None) -> None:
        super().__init__(
            address.current_page(), st.query_params, own_instance=state.current_instance()
        )
        self.controls = controls or widgets.row()
        self.places: dict[str, Any] = {}
        # The container exists even without a notice, so that the player below it stays mounted.
        self._notice_container = st.container()
        self._has_announced_sample = False

    @property
    def has_chosen_instance(self) -> bool:
        return state.has_chosen_instance()

    def open_with(self, options: Mapping[str, str]) -> None:
        address.preset_on_first_visit(options)

    def _read(self, option: Option[T]) -> T:
        with self.places.get(option.name, self.controls):
            return show_option(option)

    def suitable_instance(self, objection: str | None, sample: str) -> Instance:
        """Return the current instance or, if there is an objection, the sample with a notice."""
        instance = super().suitable_instance(objection, sample)
        if objection and not self._has_announced_sample:
            self._has_announced_sample = True
            if self.replacement_notice:
                self._offer_sample(sample)
            else:
                self._notice_container.caption(f"Example: {instance.name}")
        return instance

    def _offer_sample(self, sample: str) -> None:
        """Say why a sample replaces the user's instance, and offer to make it the current one."""
        notice = self._notice_container.container(key="sample_notice")
        headline, reason, offer = notice.columns([4, 14, 5], vertical_alignment="center")
        headline.markdown("**Not your instance.**")
        reason.text(self.replacement_notice)
        offer.button(
            "Make it the current instance",
            on_click=_adopt_sample,
            args=(sample, self.values.get("algorithm")),
        )

    def solved(self, request: Request) -> Result:
        return solving.wait_for_result(request)

    def solve_if_quick(self, request: Request) -> Result | None:
        return solving.result_within(request)

    def worked(
        self, key: Hashable, work: Work[T], count: int, small: bool, plot: Plot | None = None
    ) -> T:
        def show_progress(done: list[Any], seconds: float, chart_key: str) -> None:
            st.progress(min(1, len(done) / count), f"{len(done)} of up to {count} instances")
            if plot:
                widgets.show_chart(plot(done), chart_key, has_text=False)

        return background.get_or_compute(key, work, show_progress, is_small=small)

    def drawn(self, key: Hashable, draw: Callable[[], Storyboard]) -> Storyboard:
        with st.spinner("Drawing the steps…"):
            return STORYBOARDS.get_or_compute(key, draw)

    def show(self, picture: Picture, key: str, on_pick: PickListener | None = None) -> None:
        """Draw the picture's storyboard, if it has one, and then its charts."""
        if picture.board:
            notice = (
                f"Not your instance. {self.replacement_notice}" if self.replacement_notice else ""
            )
            show_board(picture.board, key, on_pick, notice)
        self._show_charts(picture)

    def _show_charts(self, picture: Picture) -> None:
        has_two_columns = any(chart.is_half_wide for chart in picture.charts)
        columns = st.columns(2) if has_two_columns else [st.container()]
        needs_headings = len(picture.charts) > 1 or self.values.get("view") == "compare"
        for index, chart in enumerate(picture.charts):
            with columns[index % len(columns)]:
                if chart.caption:
                    st.markdown(chart.caption)
                elif needs_headings:
                    st.subheader(chart.heading, anchor=False)
                widgets.show_chart(chart.figure, chart.name)
