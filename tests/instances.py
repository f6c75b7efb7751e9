"""This module holds seeded instances that are larger and less tidy than the samples."""

import random

from cliquesched import Instance, generate


def with_long_names(instance):
    """Return the instance with long names that differ only in the middle."""
    machine_names = {
        name: f"production-cluster-node-{number:02}-frankfurt-rack"
        for number, name in enumerate(instance.machines, start=1)
    }
    clique_names = {
        name: f"Replicated customer service {number} of the shop"
        for number, name in enumerate(instance.named_cliques, start=1)
    }
    data = instance.to_dict()
    data["machines"] = list(machine_names.values())
    for number, job in enumerate(data["jobs"], start=1):
        job["id"] = f"nightly-export-of-table-{number}-to-the-warehouse"
        job["clique"] = clique_names.get(job.get("clique"))
        if "machines" in job:
            job["machines"] = [machine_names[name] for name in job["machines"]]
    data["clique_machines"] = {
        clique_names[clique]: [machine_names[name] for name in names]
        for clique, names in instance.clique_machines.items()
    }
    return Instance.from_dict(data)


def with_decimal_times(jobs=30, cliques=6, machines=5, seed=0):
    """Return an instance on identical machines whose times have two decimal places."""
    rng = random.Random(seed)
    entries = [
        {"clique": f"V{job % cliques + 1}", "p": rng.randint(100, 2000) / 100}
        for job in range(jobs)
    ]
    return Instance.from_dict({"machines": machines, "jobs": entries})


SEEDED = {
    "small cliques": generate("unrelated", jobs=9, machines=5, cliques=4, seed=1),
    "speeds": generate("uniform", jobs=10, machines=6, cliques=4, seed=2),
    "weights": generate("unrelated-weighted", jobs=12, machines=7, cliques=5, seed=3),
    "decimals": with_decimal_times(),
    "long names": with_long_names(generate("uniform", jobs=12, machines=4, cliques=4, seed=4)),
    "15 cliques": generate(jobs=45, machines=6, cliques=15, seed=5),
    "15 long cliques": with_long_names(generate(jobs=45, machines=6, cliques=15, seed=5)),
    "200 jobs": generate(jobs=200, machines=14, cliques=20, seed=6),
}
