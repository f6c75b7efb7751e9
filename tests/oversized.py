"""These files are just past each limit on the size of an input.

`OVERSIZED` maps a name to a function that returns the file's bytes, and to a pattern that the
message of its refusal must match.
"""

import bz2
import gzip
import io
import json
import lzma
import zipfile

from cliquesched.instances.templates import make_template_workbook
from cliquesched.model import limits
from tests.formats.test_workbooks import ods


def workbook_with(sheet_data):
    """Return the template workbook with `sheet_data` in place of its tag `</sheetData>`."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(make_template_workbook())) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as book,
    ):
        for name in source.namelist():
            content = source.read(name)
            book.writestr(
                name,
                content.replace(b"</sheetData>", sheet_data)
                if name.endswith("sheet1.xml")
                else content,
            )
    return out.getvalue()


def _matrix_json():
    job = json.dumps({"p": [1.5] * 1000}, separators=(",", ":"))
    jobs = ",".join([job] * (limits.MAX_MATRIX_CELLS // 1000 + 50))
    return f'{{"machines":1000,"jobs":[{jobs}]}}'.encode()


def _with_time(text):
    return lambda: b'{"machines":1,"jobs":[{"p":%s}]}' % text


FAR_CELLS = b"".join(
    b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (row, row) for row in range(9, 5000)
)
FULL_SHEET = (
    '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
    'table:number-columns-repeated="16000" '
    'office:value-type="float" office:value="1"/></table:table-row>'
)
OVERSIZED = {
    # Each of these three is a row of 500 compressed pieces that unpacks to 5,000 MB.
    "gzip": (lambda: gzip.compress(bytes(10**7)) * 500, "unpacked file"),
    "bzip2": (lambda: bz2.compress(bytes(10**7)) * 500, "unpacked file"),
    "xz": (lambda: lzma.compress(bytes(10**7)) * 500, "unpacked file"),
    "repeated ODS cells": (lambda: ods(FULL_SHEET), "cells in the workbook"),
    "long table": (
        lambda: (
            b"job,machine,time\n"
            + b"".join(b"%d,%d,1\n" % (job // 2, job % 9_000) for job in range(20_000))
        ),
        "matrix cells",
    ),
    "jobs as columns": (
        lambda: b"p" + b",1" * (limits.MAX_JOBS + 1) + b"\nw,1\n",
        "Too many (jobs|columns)",
    ),
    "cells, by spaces": (
        lambda: b"m1 m2 m3 m4 m5 m6\n" + b"1 2 3 4 5 6\n" * 1_999_000 + b"1 " * 99_000,
        "matrix cells",
    ),
    "file size": (lambda: b" " * (limits.MAX_FILE_BYTES + 1), "bytes in the file"),
    "unpacked workbook": (
        lambda: workbook_with(b" " * limits.MAX_UNPACKED_BYTES + b"</sheetData>"),
        "unpacked workbook",
    ),
    "sparse workbook": (
        lambda: workbook_with(FAR_CELLS + b"</sheetData>"),
        "cells in the workbook",
    ),
    "jobs, JSON": (
        lambda: b'{"machines":1,"jobs":[' + b'{"p":1},' * limits.MAX_JOBS + b'{"p":1}]}',
        "Too many jobs",
    ),
    "jobs, CSV": (lambda: b"p\n" + b"1\n" * (limits.MAX_JOBS + 1), "Too many (rows|jobs)"),
    "machines": (lambda: b'{"machines":1000000000000,"jobs":[]}', "Too many machines"),
    "machines, CSV": (
        lambda: b"job," + b",".join(b"m%d" % i for i in range(limits.MAX_MACHINES + 1)),
        "Too many machines",
    ),
    "cells, JSON": (_matrix_json, "matrix cells"),
    "cells, CSV": (
        lambda: b"job,a,b,c,d,e,f\n" + b",1,2,3,4,5,6\n" * (limits.MAX_MATRIX_CELLS // 6 + 10_000),
        "matrix cells",
    ),
    "cells, by speeds": (
        lambda: json.dumps(
            {"machines": 10_000, "speeds": [1, 2] * 5_000, "jobs": [{"p": 1}] * 1001}
        ).encode(),
        "matrix cells",
    ),
    "nesting": (lambda: b'{"meta":' + b"[" * 1_000_000, "nesting"),
    "nesting in meta": (
        lambda: b'{"machines":1,"jobs":[],"meta":{"a":' + b"[" * 40 + b"]" * 40 + b"}}",
        "nesting",
    ),
    "long number": (_with_time(b"9" * 1_000_000), "limit of 1e18"),
    "large exponent": (_with_time(b"1e999999999"), "limit of 1e18"),
    "small exponent": (_with_time(b"1e-999999999"), "decimal places"),
}
