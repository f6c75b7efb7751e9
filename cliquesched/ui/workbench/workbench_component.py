"""The schedule that users move by hand, inside a Streamlit page."""

from collections.abc import Callable
from typing import Any

from cliquesched.drawing.html_writer import page_css
from cliquesched.figures.workbench_data import instance_data
from cliquesched.model.instance import Instance
from cliquesched.service.cache import RESULTS
from cliquesched.teaching.workbench.arrangement import Arrangement
from cliquesched.ui.messages import Message, show_component


def arrangement_in(message: Message, instance: Instance) -> Arrangement | None:
    """None if the move was made on an instance that has changed since."""
    if message["fingerprint"] != instance.fingerprint:
        return None
    return Arrangement.checked(instance, message["lanes"], message["pins"])


def show_workbench(
    instance: Instance, arrangement: Arrangement, key: str, handle: Callable[[Message], None], **more: Any
) -> None:
    data = {
        "instance": RESULTS.remembered(("workbench", instance.fingerprint), lambda: instance_data(instance)),
        "lanes": arrangement.lanes,
        "pins": sorted(arrangement.pins),
    }
    show_component("ui/workbench/workbench_in_page.js", key, data | more, handle, page_css())
