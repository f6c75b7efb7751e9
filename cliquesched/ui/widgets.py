"""This module has the small elements that all pages use.

Most of Streamlit's elements render Markdown, including images from other sites. So text that comes
from a user is shown with `st.text`, which renders nothing.
"""

from collections.abc import Callable, Iterable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from cliquesched.drawing.html_writer import join_modules, read_asset
from cliquesched.figures.charts.as_text import chart_as_text
from cliquesched.model.instance import Instance
from cliquesched.model.wording import safe_stem
from cliquesched.theory.arguments import DEFINITIONS
from cliquesched.theory.explanations import explanation

# This is the height of a row in our tables, in pixels.
TABLE_ROW_HEIGHT = 28


def show_problems(headline: str, problems: Iterable[str]) -> None:
    """Draw an error. The headline is Markdown, so only the problems may quote the user."""
    st.error(headline)
    st.text("\n".join(problems))


def show_chart(figure: go.Figure, key: str, has_text: bool = True, **settings: Any) -> Any:
    """Draw a chart, and return what `st.plotly_chart` returns for these settings.

    With `has_text`, the chart is also offered as text. A chart of progress does not need that,
    because the progress bar above it states the numbers.
    """
    config = {
        "displaylogo": False,
        # We list the buttons, because Plotly's default set can offer to upload the chart.
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": {
            "format": st.session_state.get("picture_format", "svg"),
            "filename": key,
        },
    }
    with st.container():
        chart = st.plotly_chart(figure, key=key, config=config, **settings)
        if has_text:
            _show_chart_text(figure, f"{key}:text")
    return chart


def _show_chart_text(figure: go.Figure, key: str) -> None:
    component = st.components.v2.component(
        "cliquesched_chart_text",
        css=read_asset("drawing/controls.css") + read_asset("drawing/as_text.css"),
        js=join_modules("ui/browser/chart_text.js"),
    )
    component(key=key, data=chart_as_text(figure))


def show_table(data: Any, **settings: Any) -> None:
    """Draw a compact table without an index. The arguments are those of `st.dataframe`."""
    st.dataframe(data, hide_index=True, row_height=TABLE_ROW_HEIGHT, **settings)


def file_stem(instance: Instance) -> str:
    """Return the instance's name in a form that is safe in the name of a downloaded file."""
    return safe_stem(instance.name) or "instance"


def download_button(
    label: str, make_content: Callable[[], bytes | str], file_name: str, **settings: Any
) -> None:
    """Draw a button that calls `make_content` when it is pressed, and downloads the result."""
    st.download_button(
        label, make_content, file_name, key=f"download:{label}", on_click="ignore", **settings
    )


def row(**settings: Any) -> Any:
    """Return a container whose elements stand side by side, by default aligned at the bottom."""
    settings.setdefault("vertical_alignment", "bottom")
    return st.container(horizontal=True, **settings)


def show_definitions(*names: str) -> None:
    """Draw a row of terms, each of which opens its definition. DEFINITIONS has the names."""
    with row(vertical_alignment="center", gap="small", key="definitions"):
        st.caption("Definitions:", width="content")
        for name in names:
            with st.popover(DEFINITIONS[name], type="tertiary"):
                st.markdown(explanation(f"definitions/{name}"), width=560)
