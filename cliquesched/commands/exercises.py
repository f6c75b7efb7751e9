"""Write seeded exercise instances, and an answer key."""

import argparse
from dataclasses import replace
from pathlib import Path

from cliquesched.algorithms.solve import solve
from cliquesched.commands import common
from cliquesched.commands.generate import add_generator_arguments, generator_settings
from cliquesched.commands.output_folder import add_force_flag, write_folder
from cliquesched.formats.files import instance_bytes, result_bytes
from cliquesched.formats.grids.delimited import csv_bytes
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


def run(arguments: argparse.Namespace) -> int:
    folder, settings = arguments.folder, generator_settings(arguments)
    if not 1 <= arguments.count <= MAX_TASKS:
        raise InstanceError(f"N must be from 1 to {MAX_TASKS:,}, not {arguments.count}.")
    # Not even our own earlier key is replaced unasked: its tasks may have been handed out.
    if folder.exists() and any(folder.iterdir()) and not arguments.force:
        raise InstanceError(
            f"{folder} is not empty; nothing was written. --force replaces its tasks and key."
        )
    chance, files = SeededRandom(settings.pop("seed", 0)), {}
    key = [["task", "problem", "status", "cost", "lower_bound", "seed"]]
    for number in range(1, arguments.count + 1):
        name, seed = f"task-{number:03}", chance.between(0, 10**9)
        instance = replace(generate(arguments.family, seed=seed, **settings), name=name)
        result = solve(instance, time_limit=arguments.time_limit)
        if result.status != "optimal":
            common.warn([f"{name}: {result.reason}"])
        files[f"tasks/{name}.json"] = instance_bytes(instance, ".json")
        files[f"answers/{name}.json"] = result_bytes(result, ".json")
        key.append(
            [
                name,
                result.problem,
                result.status,
                exact_text(result.schedule.cost),
                exact_text(result.lower_bound or 0),
                str(seed),
            ]
        )
    write_folder(folder, files | {"key.csv": csv_bytes(key)}, lambda name, content: arguments.force)
    if others := sorted(
        path.name for path in folder.glob("tasks/*") if f"tasks/{path.name}" not in files
    ):
        common.warn(
            [f"{folder / 'tasks'} also holds {listed(others, 5)}, which the key does not have."]
        )
    print(f"Hand out {folder / 'tasks'}. Keep {folder / 'key.csv'} and {folder / 'answers'}.")
    return 0
