"""Job tables to start from."""

from cliquesched.formats.files import read_instance
from cliquesched.formats.table_export import job_rows
from cliquesched.formats.workbook_export import workbook_bytes

TEMPLATES = {
    "one time a job": "job,clique,p,weight,machines\nweb-1,web,4,1,m1 m2 m3\nweb-2,web,3,1,m1 m2\nbackup,,7,1,\n",
    "a time a machine": "job,clique,weight,m1,m2,m3\nweb-1,web,1,3,inf,5\nweb-2,web,2,2,4,6\nbackup,,1,7,7,2.5\n",
}


def template_workbook() -> bytes:
    instance = read_instance(TEMPLATES["a time a machine"].encode()).instance
    return workbook_bytes({"jobs": job_rows(instance, fold=False)})
