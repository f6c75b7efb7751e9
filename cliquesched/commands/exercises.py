"""Write seeded exercise instances, and an answer key."""

import argparse
from dataclasses import replace
from pathlib import Path

from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.commands.generate import add_generator_arguments, generator_settings
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.formats.files import serialize_instance, serialize_result
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.instances.generators import generate
from cliquesched.instances.seeded_random import SeededRandom
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import exact_text
from cliquesched.model.wording import listed

MAX_TASKS = 10_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("count", type=int, metavar="N", help="how many instances")
    parser.add_argument(
        "folder",
        type=Path,
        metavar="FOLDER",
        help="a new or empty folder; gets tasks/, answers/ and key.csv",
    )
    add_generator_arguments(parser, default_family="unrelated")
    common.add_time_limit(parser)
    add_force_flag(parser)


def _make_files(arguments: argparse.Namespace) -> dict[str, bytes]:
    """Generate and solve the instances, and return the files of the folder by their paths."""
    settings = generator_settings(arguments)
    rng = SeededRandom(settings.pop("seed", 0))
    files = {}
    key_rows = [["task", "problem", "status", "cost", "lower_bound", "seed"]]
    for number in range(1, arguments.count + 1):
        name = f"task-{number:03}"
        seed = rng.between(0, 10**9)
        instance = replace(generate(arguments.family, seed=seed, **settings), name=name)
        result = solve(instance, time_limit=arguments.time_limit)
        if result.status != "optimal":
            common.warn([f"{name}: {result.reason}"])
        files[f"tasks/{name}.json"] = serialize_instance(instance, ".json")
        files[f"answers/{name}.json"] = serialize_result(result, ".json")
        cost = exact_text(result.schedule.cost)
        lower_bound = exact_text(result.lower_bound or 0)
        key_rows.append([name, result.problem, result.status, cost, lower_bound, str(seed)])
    files["key.csv"] = serialize_csv(key_rows)
    return files


def run(arguments: argparse.Namespace) -> int:
    folder = arguments.folder
    if not 1 <= arguments.count <= MAX_TASKS:
        raise InstanceError(f"N must be from 1 to {MAX_TASKS:,}, not {arguments.count}.")
    # Even a key that this command wrote needs --force, since its tasks may have been handed out.
    if folder.exists() and any(folder.iterdir()) and not arguments.force:
        raise InstanceError(
            f"{folder} is not empty; nothing was written. --force replaces its tasks and key."
        )
    files = _make_files(arguments)
    write_folder(folder, files, may_replace=lambda name, content: arguments.force)

    tasks = folder / "tasks"
    leftovers = sorted(path.name for path in tasks.glob("*") if f"tasks/{path.name}" not in files)
    if leftovers:
        common.warn([f"{tasks} also holds {listed(leftovers, 5)}, which the key does not have."])
    print(f"Hand out {tasks}. Keep {folder / 'key.csv'} and {folder / 'answers'}.")
    return 0
