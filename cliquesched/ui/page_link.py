"""The link of the page in view. A view that asks it for an option draws that option's widget."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.service.cache import STORYBOARDS
from cliquesched.service.child_process import Work
from cliquesched.ui import address, solving, state, widgets
from cliquesched.ui.option_widgets import show_option
from cliquesched.ui.player_component import PickListener, show_board
from cliquesched.views.link import Link, Plot
from cliquesched.views.options import Option
from cliquesched.views.picture import Picture

T = TypeVar("T")


def _adopt(sample: str, algorithm: str | None) -> None:
    state.use_sample(sample)
    address.preset(address.page(), "algorithm", algorithm)  # A new instance would choose its own.


class PageLink(Link):
    """Widgets go into `controls`, by default a row where this is made; or into `places`, by the option's name."""

    def __init__(self, controls: Any = None) -> None:
        super().__init__(address.page(), st.query_params, own_instance=state.current())
        self.controls = controls or widgets.row()
        self.places: dict[str, Any] = {}
        self._notice_place = (
            st.container()
        )  # There either way, so that the player below stays mounted.
        self._has_named_sample = False

    @property
    def has_chosen_instance(self) -> bool:
        return not state.nothing_chosen()

    def open_with(self, options: Mapping[str, str]) -> None:
        address.open_with(options)

    def _read(self, option: Option[T]) -> T:
        with self.places.get(option.name, self.controls):
            return show_option(option)

    def suitable_instance(self, objection: str | None, sample: str) -> Instance:
        instance = super().suitable_instance(objection, sample)
        if not objection or self._has_named_sample:
            return instance
        self._has_named_sample = True
        if not self.stand_in_notice:
            self._notice_place.caption(f"Example: {instance.name}")
        else:
            notice = self._notice_place.container(key="sample_notice")
            headline, reason, offer = notice.columns([4, 14, 5], vertical_alignment="center")
            headline.markdown("**Not your instance.**")
            reason.text(self.stand_in_notice)
            offer.button(
                "Make it the current instance",
                on_click=_adopt,
                args=(sample, self.values.get("algorithm")),
            )
        return instance

    def solved(self, request: Request) -> Result:
        return solving.solved(request)

    def solved_if_known(self, request: Request) -> Result | None:
        return solving.solved_within(request)

    def worked(
        self, key: Hashable, work: Work[T], count: int, small: bool, plot: Plot | None = None
    ) -> T:
        def show_progress(done: list[Any], seconds: float, chart_key: str) -> None:
            st.progress(min(1, len(done) / count), f"{len(done)} of up to {count} instances")
            if plot:
                widgets.chart(plot(done), chart_key, has_text=False)

        return solving.shared_answer(key, work, show_progress, small)

    def drawn(self, key: Hashable, draw: Callable[[], Storyboard]) -> Storyboard:
        with st.spinner("Drawing the steps…"):
            return STORYBOARDS.remembered(key, draw)

    def show(self, picture: Picture, key: str, on_pick: PickListener | None = None) -> None:
        if picture.board:
            notice = self.stand_in_notice and f"Not your instance. {self.stand_in_notice}"
            show_board(picture.board, key, on_pick, notice)
        columns = (
            st.columns(2)
            if any(chart.is_half_wide for chart in picture.charts)
            else [st.container()]
        )
        for place, chart in enumerate(picture.charts):
            with columns[place % len(columns)]:
                if chart.caption:
                    st.markdown(chart.caption)
                elif len(picture.charts) > 1 or self.values.get("view") == "compare":
                    st.subheader(chart.heading, anchor=False)
                widgets.chart(chart.figure, chart.name)
