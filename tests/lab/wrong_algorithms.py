"""Rules that a student might propose. Each is wrong on its family."""

from cliquesched import Instance, solve


def _place(instance, jobs, worth):
    """Each job goes to the machine of least `worth` that has none of its clique."""
    lanes = {machine: [] for machine in instance.machines}
    for job in jobs:
        free = [
            machine
            for machine, there in lanes.items()
            if instance.time(job, machine) is not None
            and all(not job.clique or one.clique != job.clique for one in there)
        ]
        lanes[min(free, key=lambda machine: worth(job, machine, lanes[machine]))].append(job)
    return {job.id: machine for machine, there in lanes.items() for job in there}


def list_scheduling(instance):
    jobs = sorted(instance.jobs, key=lambda job: job.p)
    return _place(instance, jobs, lambda job, machine, there: sum(one.p for one in there))


def round_robin_with_repair(instance):
    jobs, machines = sorted(instance.jobs, key=lambda job: -job.p), instance.machines
    turn = {job.id: at % len(machines) for at, job in enumerate(jobs)}
    return _place(
        instance,
        jobs,
        lambda job, machine, there: (machines.index(machine) - turn[job.id]) % len(machines),
    )


def fastest_machine_first(instance):
    return _place(instance, instance.jobs, lambda job, machine, there: instance.time(job, machine))


def algorithm_1_with_speeds(instance):
    """It solves without them, and gives the fastest machine the most work."""
    plain = solve(
        Instance.from_dict(
            {name: part for name, part in instance.to_dict().items() if name != "speeds"}
        ),
        "layer-matching",
    )
    load = {
        machine: sum(row.end for row in plain.schedule if row.machine == machine)
        for machine in instance.machines
    }
    fastest_first = sorted(
        instance.machines, key=lambda machine: instance.time(instance.jobs[0], machine)
    )
    target = dict(zip(sorted(load, key=load.get, reverse=True), fastest_first, strict=True))
    return {row.job: target[row.machine] for row in plain.schedule}


WRONG = {
    list_scheduling: "identical",
    round_robin_with_repair: "identical",
    fastest_machine_first: "uniform",
    algorithm_1_with_speeds: "uniform",
}
