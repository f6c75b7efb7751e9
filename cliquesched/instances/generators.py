"""This module generates random feasible instances from a seed.

An instance is drawn in three stages: the sizes of the cliques, then whatever its family in
`families.py` fills in, and last the weights. A seed must always give the same instance, so the
order of the random draws must not change.
"""

from cliquesched.instances.families import DEFAULT_KINDS, FAMILIES, InstanceBuilder, JobData
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import ceil_div
from cliquesched.model.validation import default_machine_names
from cliquesched.model.wording import counted, quoted, suggest_alternative

_DEFAULT_CLIQUES = 4
_DEFAULT_MAX_WEIGHT = 10
# By default, the average clique has about this many jobs for each machine.
_DEFAULT_CLIQUE_DENSITY = 0.75
# Draws are derived from floats, which hold every integer up to this exactly.
_MAX_DRAWN_NUMBER = 10**15
_MAX_KINDS = 100
_MAX_SEED = 2**63


def _require_in_range(name: str, value: int | None, low: int, high: int) -> None:
    """Refuse an argument that is neither None nor an integer from `low` to `high`."""
    if value is None:
        return
    if not isinstance(value, int) or not low <= value <= high:
        raise InstanceError(f"{name} must be a whole number from {low} to {high:,}, not {value!r}.")


def _choose_counts(
    family: str, jobs: int | None, cliques: int | None, machines: int
) -> tuple[int, int]:
    """Return the numbers of jobs and of cliques, with a default for each that is None."""
    if family == "two-cliques":
        if cliques not in (None, 2):
            raise InstanceError(f"The family two-cliques has 2 cliques, not {cliques}.")
        cliques = 2
    default_clique_size = max(1, round(_DEFAULT_CLIQUE_DENSITY * machines))
    if jobs is None:
        jobs = (cliques or _DEFAULT_CLIQUES) * default_clique_size
    if cliques is None:
        cliques = ceil_div(jobs, default_clique_size)
    return jobs, cliques


def _draw_clique_sizes(
    rng: SeededRandom, jobs: int, cliques: int, machines: int, even: bool
) -> list[int]:
    """Return a size from 1 to `machines` for each clique, such that the sizes add up to `jobs`.

    The sizes start as equal as possible. Unless `even` is set, random numbers of jobs then move
    between random pairs of cliques.
    """
    if not cliques <= jobs <= cliques * machines:
        raise InstanceError(
            f"{counted(jobs, 'job')} cannot form {counted(cliques, 'clique')} "
            f"on {counted(machines, 'machine')}: "
            "each clique needs at least one job, and at most one a machine."
        )
    size, remainder = divmod(jobs, cliques)
    sizes = [size + 1] * remainder + [size] * (cliques - remainder)
    if even:
        return sizes
    for _ in range(cliques):
        source = rng.between(0, cliques - 1)
        target = rng.between(0, cliques - 1)
        max_moved = min(sizes[source] - 1, machines - sizes[target])
        moved = rng.between(0, max_moved)
        sizes[source] -= moved
        sizes[target] += moved
    return sizes


def _assign_cliques(jobs: list[JobData], sizes: list[int]) -> list[list[JobData]]:
    """Put consecutive jobs into the cliques V1, V2 and so on, and return each clique's jobs."""
    cliques = []
    first = 0
    for number, size in enumerate(sizes, start=1):
        members = jobs[first : first + size]
        for job in members:
            job["clique"] = f"V{number}"
        cliques.append(members)
        first += size
    return cliques


def generate(
    family: str = "identical",
    *,
    jobs: int | None = None,
    machines: int = 4,
    cliques: int | None = None,
    seed: int = 0,
    max_time: int = 20,
    max_weight: int | None = None,
    kinds: int = DEFAULT_KINDS,
    even: bool = False,
) -> Instance:
    """Return a random feasible instance of one of the problem classes.

    The same arguments give the same instance on every platform.

    Args:
        family: The problem class to draw from.

            - `identical` and `identical-weighted` have identical machines.
            - `clique-restricted` and `job-restricted` have identical machines, and a set of
              eligible machines for each clique or for each job.
            - `uniform` has speeds from 1 to 5, and `two-speeds` has two such speeds.
            - `unrelated` and `unrelated-weighted` have a processing time for each job and machine.
            - `machine-correlated` has unrelated machines, each slow or fast for all jobs.
            - `unit` has the processing time 1, and eligible machines for each job.
            - `two-cliques` has two cliques and two processing times, on unrelated machines.
            - `few-times` has at most `kinds` processing times, on unrelated machines.
            - `copies` has cliques whose jobs differ only in their eligible machines.
            - `few-kinds` has at most `kinds` kinds of job. The jobs of a kind have the same
              processing times and the same weight.
        jobs: The number of jobs. By default, the average clique has about three quarters as many
            jobs as there are machines.
        machines: The number of machines.
        cliques: The number of cliques, or 0 for jobs without cliques. By default it is chosen to
            suit `jobs`, and is 4 if that is not given either. In `two-cliques` it is always 2.
        seed: An integer from 0 to 2**63 that selects one instance of the family.
        max_time: The largest processing time that may be drawn. The smallest is 1.
        max_weight: The largest weight that may be drawn. The default is 10 for the two
            `-weighted` families, and 1 for the others. `few-kinds` ignores it, and uses the
            weights from 1 to `kinds`.
        kinds: The number of processing times in `few-times`, and of job kinds in `few-kinds`.
        even: Whether the cliques are as equal in size as possible, rather than of random sizes.

    Returns:
        An `Instance` with the jobs j1, j2, …, the machines m1, m2, … and the cliques V1, V2, ….

    Raises:
        InstanceError: The family is unknown, a number is not an integer in its range, the instance
            would be too large, or the jobs cannot form that many cliques. Every clique needs at
            least one job, and can have no more jobs than there are machines.

    >>> import cliquesched
    >>> cliquesched.generate("uniform", jobs=12, machines=4, cliques=5, seed=1).size_text
    '12 jobs, 5 cliques, 4 machines'
    """
    if family not in FAMILIES:
        raise InstanceError(
            f"There is no family {quoted(family)}.{suggest_alternative(family, FAMILIES)}"
        )
    definition = FAMILIES[family]
    _require_in_range("jobs", jobs, 0, limits.MAX_JOBS)
    _require_in_range("machines", machines, 1, limits.MAX_MACHINES)
    _require_in_range("cliques", cliques, 0, limits.MAX_JOBS)
    _require_in_range("seed", seed, 0, _MAX_SEED)
    _require_in_range("max_time", max_time, 1, _MAX_DRAWN_NUMBER)
    _require_in_range("max_weight", max_weight, 1, _MAX_DRAWN_NUMBER)
    _require_in_range("kinds", kinds, 1, _MAX_KINDS)
    jobs, cliques = _choose_counts(family, jobs, cliques, machines)
    if definition.needs_matrix:
        limits.require_at_most(
            jobs * machines, limits.MAX_MATRIX_CELLS, "matrix cells (jobs × machines)"
        )

    rng = SeededRandom(seed)
    job_list: list[JobData] = [{"id": f"j{number}"} for number in range(1, jobs + 1)]
    if cliques:
        sizes = _draw_clique_sizes(rng, jobs, cliques, machines, even)
        jobs_by_clique = _assign_cliques(job_list, sizes)
    else:
        jobs_by_clique = [[job] for job in job_list]
    data = {
        "name": f"{family}, seed {seed}",
        "machines": list(default_machine_names(machines)),
        "jobs": job_list,
    }
    definition.fill(InstanceBuilder(rng, data, jobs_by_clique, max_time, kinds))

    if max_weight is None:
        max_weight = _DEFAULT_MAX_WEIGHT if definition.weighted else 1
    if max_weight > 1:
        for job in job_list:
            # A weight that the family has set already is kept.
            job.setdefault("weight", rng.between(1, max_weight))
    return Instance.from_dict(data)
