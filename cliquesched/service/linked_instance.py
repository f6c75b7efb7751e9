"""This module finds the instance that the parameters of an address name."""

from collections.abc import Mapping

from cliquesched.formats.files import read_instance
from cliquesched.formats.link import read_link
from cliquesched.instances.samples import samples
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import quoted, suggest_alternative
from cliquesched.service import kept_files

# An address that names no instance shows this sample.
FIRST_SAMPLE = "replicated-services"
# An instance is given as a sample's name, as encoded data, or as the name of a kept file.
INSTANCE_PARAMETERS = ("sample", "data", "kept")
# These parameters follow the user from page to page.
WORK_PARAMETERS = (*INSTANCE_PARAMETERS, "schedule", "draft")


def linked_instance(parameters: Mapping[str, str]) -> Instance:
    """Return the instance that the parameters name, or raise `InstanceError` if there is none."""
    if "data" in parameters:
        return read_link(parameters["data"])
    if "kept" in parameters:
        return read_instance(kept_files.fetch(parameters["kept"]), "kept.json").instance
    name = parameters.get("sample", FIRST_SAMPLE)
    if name not in samples():
        raise InstanceError(
            f"There is no sample {quoted(name)}.{suggest_alternative(name, samples())}"
        )
    return samples()[name]
