"""This module builds an instance whose names would act as markup or code unless kept as text."""

from cliquesched import Instance

IMAGE = "![i](http://127.0.0.1:9/leak)"
TAG = "<img src=/leak onerror=alert(1)>"
JOBS = ["=SUM(A1)", "<b>b</b>", r"$\x$ %{x}", "</script>", "日本語 é", IMAGE]
CLIQUES = ["**a** :red[b]", TAG]
MACHINES = ["<a href=x>m</a>", "@m_2 & ~#", "[m](/leak)"]


def hostile_instance(times=(5, 5, 5, 5, 5, 5)):
    jobs = [
        {"id": name, "clique": CLIQUES[index % 2], "p": p}
        for index, (name, p) in enumerate(zip(JOBS, times, strict=True))
    ]
    return Instance.from_dict(
        {"name": IMAGE + TAG, "description": IMAGE + TAG, "machines": MACHINES, "jobs": jobs}
    )
