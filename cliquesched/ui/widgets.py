"""Small parts that every page uses. Users' text goes through `st.text` only, which renders nothing."""

from collections.abc import Callable, Iterable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from cliquesched.drawing.html_writer import asset, joined_script
from cliquesched.figures.charts.as_text import chart_as_text
from cliquesched.model.instance import Instance
from cliquesched.model.wording import safe_stem
from cliquesched.theory.arguments import DEFINITIONS
from cliquesched.theory.explanations import explanation


def show_problems(headline: str, problems: Iterable[str]) -> None:
    """`headline` is ours and may hold Markdown; the problems may quote the user."""
    st.error(headline)
    st.text("\n".join(problems))


def chart(figure: go.Figure, key: str, has_text: bool = True, **settings: Any) -> Any:
    """One that only shows progress needs no text: the bar over it has the figures."""
    config = {
        "displaylogo": False,
        # Only these buttons: Plotly's default set can offer to upload the chart.
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": {
            "format": st.session_state.get("picture_format", "svg"),
            "filename": key,
        },
    }
    place = st.container()
    drawn = place.plotly_chart(figure, key=key, config=config, **settings)
    if has_text:
        css, script = (
            asset("drawing/controls.css") + asset("drawing/as_text.css"),
            "ui/browser/chart_text.js",
        )
        component = st.components.v2.component(
            "cliquesched_chart_text", css=css, js=joined_script(script)
        )
        with place:
            component(key=f"{key}:text", data=chart_as_text(figure))
    return drawn


def file_stem(instance: Instance) -> str:
    return safe_stem(instance.name) or "instance"


def download(label: str, make: Callable[[], bytes | str], file_name: str, **settings: Any) -> None:
    """The file is made when the button is pressed."""
    st.download_button(
        label, make, file_name, key=f"download:{label}", on_click="ignore", **settings
    )


def row(**settings: Any) -> Any:
    settings.setdefault("vertical_alignment", "bottom")
    return st.container(horizontal=True, **settings)


def definitions(*names: str) -> None:
    """A row of terms, each of which opens its definition."""
    with row(vertical_alignment="center", gap="small", key="definitions"):
        st.caption("Definitions:", width="content")
        for name in names:
            with st.popover(DEFINITIONS[name], type="tertiary"):
                st.markdown(explanation(f"definitions/{name}"), width=560)
