"""This module offers small job tables that a user can download and fill in."""

from cliquesched.formats.files import read_instance
from cliquesched.formats.table_export import make_job_rows
from cliquesched.formats.workbook_export import serialize_workbook

_ONE_TIME_PER_JOB = """\
job,clique,p,weight,machines
web-1,web,4,1,m1 m2 m3
web-2,web,3,1,m1 m2
backup,,7,1,
"""
_ONE_TIME_PER_MACHINE = """\
job,clique,weight,m1,m2,m3
web-1,web,1,3,inf,5
web-2,web,2,2,4,6
backup,,1,7,7,2.5
"""
# This maps the name that users see to the text of a CSV file.
TEMPLATES = {
    "one time a job": _ONE_TIME_PER_JOB,
    "a time a machine": _ONE_TIME_PER_MACHINE,
}


def make_template_workbook() -> bytes:
    """Return an `.xlsx` file of the template that has a processing time for each machine."""
    instance = read_instance(_ONE_TIME_PER_MACHINE.encode()).instance
    return serialize_workbook({"jobs": make_job_rows(instance, effective_times=False)})
