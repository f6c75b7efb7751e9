"""The instance that an address names."""

from collections.abc import Mapping

from cliquesched.formats.files import read_instance
from cliquesched.formats.link import read_link
from cliquesched.instances.samples import samples
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import quoted, suggestion
from cliquesched.service import kept_files

FIRST_SAMPLE = "replicated-services"
INSTANCE_PARAMETERS = ("sample", "data", "kept")
# These follow the user from page to page.
WORK_PARAMETERS = (*INSTANCE_PARAMETERS, "schedule", "draft")


def linked_instance(given: Mapping[str, str]) -> Instance:
    if "data" in given:
        return read_link(given["data"])
    if "kept" in given:
        return read_instance(kept_files.fetch(given["kept"]), "kept.json").instance
    name = given.get("sample", FIRST_SAMPLE)
    if name not in samples():
        raise InstanceError(f"There is no sample {quoted(name)}.{suggestion(name, samples())}")
    return samples()[name]
