"""The current instance: it follows the user across pages, and the address always leads back to it."""

import streamlit as st

from cliquesched.formats.files import instance_bytes, read_instance
from cliquesched.formats.link import link_text, read_link
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import quoted, suggestion
from cliquesched.service import kept_files
from cliquesched.teaching.samples import samples
from cliquesched.ui import address

FIRST_SAMPLE = "replicated-services"
INSTANCE_PARAMETERS = ("sample", "data", "kept")


def current() -> Instance:
    instance: Instance = st.session_state["instance"]
    return instance


def replace(instance: Instance) -> None:
    """Make another instance the current one. The last one that was the user's own can be brought back."""
    st.session_state.pop("nothing_chosen", None)
    if instance != current():
        if sample_name(current()) is None:
            st.session_state["own_instance"] = current()
        update(instance)


def update(instance: Instance) -> None:
    st.session_state["instance"] = instance
    st.session_state.pop("instance_parameter", None)
    st.session_state.pop("nothing_chosen", None)


def nothing_chosen() -> bool:
    """Whether the current instance is only the one that a visit starts with."""
    return st.session_state.get("nothing_chosen", False)


def use_sample(name: str) -> None:
    replace(samples()[name])


def sample_name(instance: Instance) -> str | None:
    return next((name for name, sample in samples().items() if sample == instance), None)


def set_aside() -> Instance | None:
    own: Instance | None = st.session_state.get("own_instance")
    return own if own != current() else None


def _linked_instance() -> Instance:
    given = st.query_params
    if "data" in given:
        return read_link(given["data"])
    if "kept" in given:
        return read_instance(kept_files.fetch(given["kept"]), "kept.json").instance
    name = given.get("sample", FIRST_SAMPLE)
    if name not in samples():
        raise InstanceError(f"There is no sample {quoted(name)}.{suggestion(name, samples())}")
    return samples()[name]


def start_session() -> InstanceError | None:
    """Read the address, once a session; returns what was wrong with it."""
    if "instance" in st.session_state:
        return None
    st.session_state["linked_step"] = st.query_params.get("step", "")
    try:
        update(_linked_instance())
    except InstanceError as fault:
        update(samples()[FIRST_SAMPLE])
        return fault
    st.session_state["nothing_chosen"] = not any(name in st.query_params for name in INSTANCE_PARAMETERS)
    return None


def instance_parameter() -> dict[str, str]:
    """How the address names the current instance; empty if it cannot."""
    if "instance_parameter" not in st.session_state:
        instance = current()
        if name := sample_name(instance):
            parameter = {"sample": name}
        elif text := link_text(instance):
            parameter = {"data": text}
        else:
            kept = kept_files.keep(instance_bytes(instance, ".json"))
            parameter = {"kept": kept} if kept else {}
        st.session_state["instance_parameter"] = parameter
    return st.session_state["instance_parameter"]


def write_address() -> None:
    for name in INSTANCE_PARAMETERS:
        address.write(name, instance_parameter().get(name))
