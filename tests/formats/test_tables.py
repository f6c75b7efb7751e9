"""Test that tables of every kind give the right instance, and that no omission goes unreported."""

import bz2
import gzip
import json
import lzma
import re
from fractions import Fraction

import pandas as pd
import pytest

from cliquesched import InstanceError, load, solve
from cliquesched.formats.files import read_instance
from cliquesched.formats.table.durations import parse_duration
from cliquesched.formats.table.options import ReadOptions
from cliquesched.service.uploads import attempt_reading
from tests.conftest import CASES

INPUTS = CASES / "inputs"


def read(text, **options):
    """Read bytes, or a text in which " / " ends a line, and return the instance and reading."""
    raw = text if isinstance(text, bytes) else text.replace(" / ", "\n").encode()
    return read_instance(raw, "", ReadOptions(**options))


def assert_warnings(reading, pattern):
    """Assert that the joined warnings match the pattern, or that there are none if it is None."""
    if pattern is None:
        assert reading.warnings == []
    else:
        assert re.search(pattern, " ".join(reading.warnings))


def times(instance):
    """Return each job's processing time, which is a tuple if it depends on the machine."""
    return [job.p for job in instance.jobs]


@pytest.mark.parametrize(
    ("name", "machines", "cost", "warning"),
    [
        ("j-column.csv", None, 16, None),
        ("deadline-column.csv", None, 53, '"deadline" is not part of an instance'),
        ("total-column.csv", None, 33, "the sum of the other times"),
        ("german-headings.csv", 2, 15, None),
        ("arrival-and-burst.csv", 1, 27, '"arrival time".*"priority"'),
        ("jobs-as-columns.csv", 2, 37, None),
        ("python-lists.csv", None, 15, None),
        ("names-with-spaces.csv", None, 15, None),
        ("all-machines.csv", None, 24, None),
        ("dash-for-no-clique.csv", None, 8, None),
        ("written-by-r.csv", 2, 31, None),
        ("hidden-row.xlsx", 1, 57, "Row 3 is hidden"),
        ("totals-row.xlsx", 2, 7, "Row 4 was left out"),
        ("clock-times.csv", 2, 135, "hours and minutes.*converted to minutes"),
        ("units.csv", 2, 125, "converted to minutes"),
        ("time-cells.xlsx", 2, 1650, "converted to minutes"),
        ("long-format.csv", None, 5, None),
        ("machines-as-rows.csv", None, 14, None),
        ("written-by-pandas.csv", None, 7, "each row was read as a job"),
        ("markdown.txt", 2, 7, None),
        ("weights-on-own-sheet.xlsx", None, 8, None),
        ("libreoffice.ods", None, 14, None),
        ("all-jobs-row.xlsx", None, 10, '"All jobs" is the sum'),
        ("dates-from-1904.xlsx", 2, 1620, "converted to minutes"),
        ("gantt-export.csv", 2, 12, "A second table.*row 7"),
        ("pivot-header.csv", None, 14, None),
        ("pivot-sum-margins.csv", None, 14, 'Row 5 was left out.*column "All"'),
        ("text-grid.md", None, 8.5, None),
    ],
)
def test_example_files_give_the_right_cost_and_warnings(name, machines, cost, warning):
    instance, reading = read((INPUTS / name).read_bytes(), machines=machines)
    assert solve(instance).objective == cost
    assert_warnings(reading, warning)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("start-and-end.csv", "seems to be a schedule"),
        ("edge-list.csv", "seems to be an edge list"),
        ("job-in-two-cliques.csv", "cliques are disjoint"),
        ("formula-without-value.xlsx", "cell B3 .* recalculate"),
        ("formula-never-calculated.xlsx", "cell C2 .* recalculate"),
    ],
)
def test_example_files_without_a_valid_instance_are_refused(name, message):
    with pytest.raises(InstanceError, match=message):
        load(INPUTS / name)


MATRIX = [(4, 2), (3, 5), (7, 6)]
FRAME = pd.DataFrame(MATRIX, columns=["m1", "m2"], index=list("abc"))
LONG = (
    FRAME.rename_axis("job")
    .reset_index()
    .melt("job", var_name="machine", value_name="time")
    .assign(clique=list("KKLKKL"))
)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        *(
            (f"{heading},M1,M2 / 1,4,2 / 2,3,5 / 3,7,6", None)
            for heading in (
                "Job No.",
                "Job #",
                "Nr.",
                "N°",
                "Lp.",
                "i",
                "Auftrag",
                "Tâche",
                "Tarea",
                "Zadanie",
                "Numéro de tâche",
                "Job\\Machine",
            )
        ),
        ("Item,M1,M2 / 1,4,2 / 2,3,5 / 3,7,6", '"Item" was read as the jobs\' numbers'),
        (
            "Ticket,Server A,Server B / 1041,4,2 / 1077,3,5 / 1102,7,6",
            '"Ticket" was read as the jobs\' numbers',
        ),
        (
            "Service,lathe,mill / web,4,2 / db,3,5 / mail,7,6",
            'Taken for machines.*"lathe" and "mill"',
        ),
        ("id,name,m1,m2 / 1,a,4,2 / 2,b,3,5 / 3,c,7,6", None),
        ("job,seq,m1,m2 / a,1,4,2 / b,2,3,5 / c,3,7,6", '"seq".*counts the rows'),
        *(
            (f"job,m1,m2,{heading} / a,4,2,9 / b,3,5,8 / c,7,6,9", heading)
            for heading in (
                "Due date",
                "release",
                "Frist",
                "Échéance",
                "Fecha límite",
                "Termin",
                "Priority",
                "Setup time",
                "Cost",
            )
        ),
        ("job,m1,m2,Gesamt / a,4,2,6 / b,3,5,8 / c,7,6,13", "sum"),
        ("job,clique,m1,m2,Total / a,,4,2,6 / b,,3,5,8 / c,,7,6,13 / ", "sum"),
        ("job,clique,m1,m2 / a,,4,2 / b,,3,5 / c,,7,6 / Total,,14,13 / ", "sum"),
        ("job,m1,m2 / -,-,- / a,4,2 / b,3,5 / c,7,6", "dashes"),
        ("machine,j1,j2,j3,Notes / m1,4,3,7,old / m2,2,5,6,", "Notes"),
        ("job,m1,m2,both / a,4,2,6 / b,3,5,8 / c,7,6,13", "sum"),
        (
            "job,m1,m2,Total,Average,Min / a,4,2,6,3,2 / b,3,5,8,4,3 / c,7,6,13,6.5,6",
            "sum.*mean.*least",
        ),
        (
            "Job,Clique,m1,m2,Total / a,,4,2,6 / b,,3,5,8 / c,,7,6,13 / Total,,14,13,27",
            "Row 5.*sum",
        ),
        (
            "job;m1;m2 / a;4;2 / b;3;5 / c;7;6 / Summe;14;13 / Mittelwert;4,67;4,33",
            "Row 5.*Row 6.*mean",
        ),
        ("job,m1,m2 / a,4,2 / b,3,5 / c,7,6 / ,14,13", "Row 5.*sum"),
        (
            "job,m1,m2 / a,4,2 / b,3,5 / web total,7,7 / c,7,6 / db total,7,6 / Grand total,14,13",
            "Row 4.*Row 6.*Row 7",
        ),
        ("job,m1,m2 / ,min,min / a,4,2 / b,3,5 / c,7,6", "Row 2.*units"),
        ("job,m1,m2 / [-],[h],[h] / a,4,2 / b,3,5 / c,7,6", "Row 2.*units"),
        ("job,m1,m2 / a,4,2 / job,m1,m2 / b,3,5 / c,7,6 /  / Source: my notes", "Row 7.*note"),
        ("job,m1,m2,Owner's team / a,4,2,x1 / b,3,5,x1 / c,7,6,x2", "clique"),
        ("machine,j1,j2,j3 / m1,4,3,7 / m2,2,5,6", None),
        ("Maschine;Fräsen;Bohren;Sägen / Halle Nord;4;3;7 / Halle Süd;2;5;6", None),
        (",Job 1,Job 2,Job 3 / lathe,4,3,7 / mill,2,5,6", None),
        (",a,b,c / M1,4,3,7 / M2,2,5,6", None),
        ("Job,1,2,3 / M1,4,3,7 / M2,2,5,6", None),
        ("j1,j2,j3 / 4,3,7 / 2,5,6", None),
        (
            "Machine/Job,1,2,3,Total / 1,4,3,7,14 / 2,2,5,6,13 / Total,6,8,13,27",
            'Column 5.*row "Total"',
        ),
        ("job,a,b,c / clique,,, / m1,4,3,7 / m2,2,5,6", None),
        ("Aufgabe;Maschine;Dauer / a;M2;2 / a;M1;4 / b;M1;3 / b;M2;5 / c;M1;7 / c;M2;6", None),
        (
            "server,task,minutes / s1,a,4 / s1,b,3 / s1,c,7 / s2,a,2 / s2,b,5 / s2,c,6",
            "read as the processing times",
        ),
        (FRAME.to_csv(), None),
        (FRAME.T.to_csv(), None),
        (LONG.pivot_table(["time"], "job", "machine").to_csv(), None),
        (LONG.pivot_table(["time"], "machine", "job").to_csv(), None),
        (LONG.pivot_table(["time"], ["job", "clique"], "machine").to_csv(), None),
        (
            LONG.pivot_table("time", "job", "machine", margins=True).to_csv(),
            "Row 5.*mean.*All.*mean",
        ),
        (
            LONG.pivot_table(["time"], ["job", "clique"], "machine", "sum", margins=True).to_csv(),
            "Row 7.*sum.*All.*sum",
        ),
        (LONG.pivot_table("time", "job", "machine").to_string(), None),
        (
            "+--+--+ / | job | m1 | m2 | / +--+--+ / "
            "| a | 4 | 2 | / | b | 3 | 5 | / | c | 7 | 6 | / +--+",
            None,
        ),
        (" job | m1 | m2 / -----+----+---- /  a | 4 | 2 /  b | 3 | 5 /  c | 7 | 6", None),
        (
            "╒═══╕ / │job│m1│m2│ / ╞═╪═╡ / │ a │ 4 │ 2 │ / ├───┼──┤ / "
            "│ b │ 3 │ 5 │ / │ c │ 7 │ 6 │ / ╘══╧══╛",
            None,
        ),
        (
            "+--+ / |job|m1|m2| / +==+ / |rye|4|2| / |bread||| / +--+ / "
            "|b|3|5| / +--+ / |c|7|6| / +--+",
            None,
        ),
        (
            "job,m1,m2 / a,4,2 / b,3,5 / c,7,6 /  / Crews / crew,rate / A,9 / B,8",
            "second table.*row 7",
        ),
        ("job,m1,m2 / a,4,2 / b,3,5 / c,7,6 / Everything,14,13", '"Everything" is the sum'),
        (FRAME.reset_index(drop=True).to_csv(), None),
        (FRAME.to_string(), None),
        (FRAME.to_json(), None),
        (FRAME.to_json(orient="records"), None),
        ('"m1" "m2" / "a" 4 2 / "b" 3 5 / "c" 7 6', None),
        ('"","V1","V2" / "1",4,2 / "2",3,5 / "3",7,6', "each row was read as a job"),
        (
            "     [,1] [,2] / [1,]    4    2 / [2,]    3    5 / [3,]    7    6",
            "each row was read as a job",
        ),
        ("m1 m2 / 4 2 / 3 5 / 7 6", None),
        (
            "|    |   m1 |   m2 | / |:---|-----:|-----:| / "
            "| a  | 4 | 2 | / | **b** | 3 | 5 | / | c | 7 | 6 |",
            None,
        ),
        (
            "Here you are: / ```markdown / job | m1 | m2 / --- | --- | --- / "
            "a | 4 | 2 / b | 3 | 5 / c | 7 | 6 / ```",
            "around",
        ),
        ("```csv / job,m1,m2 / a,4,2 / b,3,5 / c,7,6 / ```", None),
        (gzip.compress(FRAME.to_csv().encode(), mtime=0), None),
        (bz2.compress(FRAME.to_csv().encode()), None),
        (lzma.compress(FRAME.to_csv().encode()), None),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_many_forms_of_a_matrix_give_the_same_times(text, warning):
    instance, reading = read(text)
    assert times(instance) == MATRIX
    assert_warnings(reading, warning)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{header} / a,K,4,2 / b,K,3,1 / c,,7,3"
            for header in (
                "Auftrag,Gruppe,Bearbeitungszeit,Gewicht",
                "Tâche,Groupe,Durée (min),Poids",
                "tâche,clique,Temps de traitement,pondération",
                "Trabajo,Grupo,Tiempo de procesamiento,Peso",
                "Tarea,Grupo,Duración,Peso",
                "Zadanie,Grupa,Czas wykonania,Waga",
                "job,clique,durée,poids",
                "JobName,ConflictGroup,ProcessingTime,JobWeight",
                "process,bag,Burst time in ms,w_j",
            )
        ),
        "Job,a,b,c / Group,K,K,- / Duration,4,3,7 / Weight,2,1,3",
        "Week 3 /  / ,a,b,c / p,4,3,7 / w,2,1,3 / clique,K,K,–",
        "  job clique  p  weight / 0   a      K  4       2 / "
        "1   b      K  3       1 / 2   c    NaN  7       3",
        '"job";"clique";"p";"weight" / "a";"K";4;2 / "b";"K";3;NA / "c";NA;7;3',
        "job,clique,p,weight / a,['K'],4,2 / b,['K'],3,1 / c,[],7,3",
    ],
)
def test_many_forms_of_a_job_list_give_the_same_jobs(text):
    instance, reading = read(text + "\n", machines=2)
    assert [job[:4] for job in instance.jobs] == [
        ("a", 4, "K", 2),
        ("b", 3, "K", 1),
        ("c", 7, None, 3),
    ]
    assert reading.warnings == []


@pytest.mark.parametrize(
    ("cells", "first_list"),
    [
        (["\"('m1', 'm2')\"", "\"('m3',)\""], ("m1", "m2")),
        (["\"{'m2', 'm1'}\"", "{m3}"], ("m1", "m2")),
        (['"[m1, m2]"', "[m3]"], ("m1", "m2")),
        (["['m1' 'm2']", "['m3']"], ("m1", "m2")),
        (['"[1, 2]"', "[3]"], ("1", "2")),
        (['"c(""m1"", ""m2"")"', "m3"], ("m1", "m2")),
        (["m1 or m2", "m3"], ("m1", "m2")),
        (["Machine 1 Machine 2", "Machine 3"], ("Machine 1", "Machine 2")),
        (["Server A; Server B", "Server C"], ("Server A", "Server B")),
        (["Big lathe|Small lathe", "Old mill"], ("Big lathe", "Small lathe")),
        (["\"['Big lathe', 'Old mill']\"", "['Saw']"], ("Big lathe", "Old mill")),
        (["gpu cpu", "gpu", "tpu"], ("cpu", "gpu")),
        (["m1 m2", "m3", "ALL", "any", "*", "alle", "-"], ("m1", "m2")),
    ],
)
def test_lists_of_machines_are_read_in_any_notation(cells, first_list):
    instance = read("p,machines\n" + "".join(f"1,{cell}\n" for cell in cells)).instance
    assert len(instance.machines) == 3
    assert instance.jobs[0].machines == first_list


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("1:30", 90),
        ("00:45:00", 45),
        ("26:00:30", Fraction(3121, 2)),
        ("2h", 120),
        ("1h 15min", 75),
        ("1h15", 75),
        ("1,5 Std.", 90),
        ("90 s", Fraction(3, 2)),
        ("2 hours and 5 minutes", 125),
        ("0 days 01:30:00", 90),
        ("1 day, 2:00:00", 1560),
        ("PT1H30M", 90),
        ("1:30 min", Fraction(3, 2)),
        ("1:75", None),
        ("5 kg", None),
        ("15min 1h", None),
        ("7", None),
        ("9:00 am", None),
    ],
)
def test_durations_are_converted_to_minutes(cell, minutes):
    assert parse_duration(cell) == minutes


def test_units_of_columns_convert_only_where_they_must():
    assert times(read("job,p (h) / a,2", machines=1).instance) == [2]
    assert times(read("job,p (h) / a,2 / b,30 min", machines=1).instance) == [120, 30]
    assert times(read("job,p (mm:ss) / a,1:30", machines=1).instance) == [Fraction(3, 2)]
    assert times(read("job,m1,m2 / ,h,min / a,2,90").instance) == [(120, 90)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,m1,m2,Total / a,4,2,9 / b,3,5,1", '"Total" was read as a machine'),
        ("job,m1,m2,gpu / a,4,2,9 / b,3,5,1", '"gpu" is not named like the other machines'),
        ("job,clique,m1,m2 / a,NA,4,2 / b,NA,3,5", '"NA" was read as a clique\'s name'),
        ("job,m1,m2 / a,4,NaN / b,3,5", '"NaN" was read as "cannot run there"'),
        ("job,m1,m2 / a,4,0 / b,3,5", "0 was read as a time"),
        ("job,group,m1,m2 / a,K,1,2 / b,,1,2 / c,L,1,2 / d,,1,2", "each clique is named once"),
        ("job,p,machines / a,2h,m1 / b,5,m1", '"5" has no unit'),
        ("job,p,machines / a,1,m1-m3", '"m1-m3" was read as a machine\'s name'),
        (
            "job,clique,m1,m2\na,,1,1\nb,,2,2\nSumme,,3,3\n",
            "is the sum of other jobs). It was read in the first way",
        ),
        (
            "job,clique,m1,m2,Total\na,,4,2,6\nb,,3,5,8\n",
            "sum of the other times). It was read in the first way",
        ),
        (
            "job,m1,m2 / Zusammen,14,13 / a,4,2 / b,3,5 / c,7,6",
            '"Zusammen" is the sum of the other jobs',
        ),
        ("job,m1,m2 / j1,4,2 / j2,3,5 / j3,7,6 / j4,14,13", '"j4" is the sum of the other jobs'),
        (
            "job,p,machines / rye,4,m1 / bun,3,m1 / pie,1,m1 / the lot,8,",
            '"the lot" is the sum of the other jobs',
        ),
        ("job,m1,m2,m3 / a,4,6,2 / b,3,8,5", '"m2" is the sum of the other times'),
        ("PID,AT,BT / 1,1,7 / 2,2,4 / 3,4,1", 'the columns "AT" and "BT"'),
        ("2 / 3 / [1,2,3] / [5,7,6]", "first list was read as the weights"),
    ],
)
def test_a_doubtful_reading_gives_a_warning(text, message):
    assert message in " ".join(read(text).reading.warnings)


@pytest.mark.parametrize(
    ("text", "message", "options", "expected"),
    [
        ("4,2 / 3,5 / 7,6", "a job, or a machine", {"layout": "jobs-as-rows"}, MATRIX),
        ("4.0e+00 3 7 / 2 5 6", "a job, or a machine", {"layout": "machines-as-rows"}, MATRIX),
        ("0,1 / 4,2 / 3,5 / 7,6", "a job, or a machine", {"layout": "jobs-as-rows"}, MATRIX),
        (json.dumps(MATRIX), "a job, or a machine", {"layout": "jobs-as-rows"}, MATRIX),
        (
            "job,lathe,mill / M1,4,2 / M2,3,5 / M3,7,6",
            "a job, or a machine",
            {"layout": "jobs-as-rows"},
            MATRIX,
        ),
        (
            "job1,job2 / 4,3 / 2,5",
            "edge list.*machines-as-rows",
            {"layout": "machines-as-rows"},
            MATRIX[:2],
        ),
        (
            "lathe,mill,saw / 1,4,2 / 2,3,5 / 3,7,6",
            "numbers, or a machine",
            {"roles": {"lathe": "job"}},
            MATRIX,
        ),
        ("a,4,2 / b,3,5 / c,7,6", "no header", {"header": 0}, MATRIX),
        (",a,b / a,0,1 / b,1,0", "conflict matrix", {"layout": "jobs-as-rows"}, [(0, 1), (1, 0)]),
        (
            "p,machines / 1,Big Lathe / 2,Old Mill",
            '"Big Lathe", or the machines',
            {"spaces": "within"},
            [1, 2],
        ),
    ],
)
def test_an_ambiguous_table_is_refused_until_an_option_decides(text, message, options, expected):
    with pytest.raises(InstanceError, match=message):
        read(text)
    assert times(read(text, **options).instance) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target,weight / 1,2,5 / 2,3,1", "edge list"),
        ("job,machine,start,end / a,m1,0,4", "seems to be a schedule"),
        ("machine,speed / m1,2 / m2,1", "list of machines"),
        ("job,operation,machine,time / a,1,m1,4 / a,2,m2,3", "job shop"),
        ("job,machine,time / a,m1,4 / a,m1,3", 'has a time on "m1" already'),
        ("job,machine,time,group / a,m1,4,K / a,m2,3,L", "one clique only"),
        ("job,group,m1,m2 / a,web;db,1,2 / b,web,1,2", "cliques are disjoint"),
        ("job,group,m1,m2 / a,A B,1,2 / b,A,1,2 / c,B,1,2", "cliques are disjoint"),
        ("2 / 3 / [1,2] / [5,7,6]", "counts 3 jobs"),
    ],
)
def test_a_table_that_is_not_an_instance_is_refused_with_the_reason(text, message):
    with pytest.raises(InstanceError, match=message):
        read(text)


def test_two_counts_and_two_lists_are_read_as_machines_jobs_weights_and_times():
    instance = read("3\r\n4\r\n[2, 1, 1,3]\r\n[5,8,\r\n6,1]\r\n").instance
    assert len(instance.machines) == 3
    assert times(instance) == [5, 8, 6, 1]
    assert [job.weight for job in instance.jobs] == [2, 1, 1, 3]


@pytest.fixture
def misleading_file(tmp_path):
    """Return a file whose cliques, weights and jobs are found only with the help of options."""
    path = tmp_path / "jobs.csv"
    path.write_text("job,Team,p,priority\nold,x,9,9\na,x,4,2\nb,x,3,1\nTotal,,7,3\n")
    return path


def test_flags_overrule_the_reading(cli, misleading_file):
    flags = ["--machines=2", "--role=team=clique", "--role=4=weight", "--skip=2", "--keep=5"]
    status, output, errors = cli("classify", misleading_file, *flags, "--json")
    assert (status, errors) == (0, "")
    facts = json.loads(output)
    assert facts["jobs"] == 3
    assert facts["problem"] == "P|cliques|ΣwjCj"
    roles = [column["role"] for column in facts["reading"]["columns"]]
    assert roles == ["job", "clique", "p", "weight"]

    _, output, _ = cli("classify", misleading_file, *flags)
    assert "  row 2: left out (as you set it)" in output


def test_arguments_of_load_overrule_the_reading(misleading_file):
    instance = load(misleading_file, 2, roles={"Team": "clique", 4: "weight"}, skip=[2], keep=[5])
    assert [job.id for job in instance.jobs] == ["a", "b", "Total"]
    assert instance.jobs[0][:4] == ("a", 4, "x", 2)


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--role", "Teem=clique", 'no column "Teem"'),
        ("--role", "4=wieght", 'Did you mean "weight"'),
        ("--skip", 9, "Row 9 is not among"),
    ],
)
def test_a_flag_with_a_wrong_value_is_refused(cli, misleading_file, flag, value, message):
    status, _, errors = cli("solve", misleading_file, flag, value)
    assert status != 0
    assert message in errors


def test_columns_taken_for_machines_are_named_even_where_that_is_likely(cli, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,clique,lathe,mill\na,,1,2\n")
    status, _, errors = cli("solve", tmp_path / "jobs.csv")
    assert status == 0
    assert errors == (
        'note: Taken for machines, as no heading says otherwise: the columns "lathe" and "mill".\n'
    )


def test_a_bad_cell_is_located_and_can_be_typed_over():
    raw = (INPUTS / "messy.xlsx").read_bytes()
    reading, _, error = attempt_reading(raw, "", ReadOptions(2))
    assert list(reading.bad_cells) == [(10, 5)]
    assert error.problems == ('row 10, column "Est. (min)": "TBD" is not a number.',)
    assert {warning.split('"')[1] for warning in reading.minor} == {"Owner", "Notes"}
    corrected = read(raw, machines=2, skip=[13], cells={("Plan Q3", 10, 5): "1h"}).instance
    assert times(corrected) == [12, 7.5, 20, 15, 9, 60, 30, 3]
