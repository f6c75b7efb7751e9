"""This module searches for a counterexample to a function in a user's file."""

from collections.abc import Callable

from cliquesched.lab.choosing import ambiguity_error
from cliquesched.lab.function_process import FunctionProcess
from cliquesched.lab.outcomes import Call, HarnessError
from cliquesched.lab.refuting import Counterexample, Search
from cliquesched.model.instance import Instance


def challenge(
    process: FunctionProcess,
    search: Search,
    on_try: Callable[[int], None],
) -> Counterexample | None:
    """Run `search` on the function that `process` has loaded.

    Raises:
        InstanceError: The function turns out not to be the only one that could be meant.
        HarnessError: The test itself failed, so there is no verdict.
    """
    has_scheduled_a_job = False

    def call(instance: Instance) -> Call:
        nonlocal has_scheduled_a_job
        result = process(instance)
        has_scheduled_a_job = has_scheduled_a_job or _schedules_a_job(result)
        return result

    name = process.choice.name
    try:
        found = search.run(name, call, on_try)
        if found and process.choice.rule == "only" and not has_scheduled_a_job:
            _refuse_driver(process, found)
    except HarnessError as error:
        verdict = f"There is no verdict on {name}, and this is not a counterexample."
        raise HarnessError(*error.problems, verdict) from None
    return found


def _refuse_driver(process: FunctionProcess, found: Counterexample) -> None:
    """Ask for a name if the tested function gave no schedule, but a function that it uses does.

    The source cannot tell `improve(instance)`, which builds on `greedy`, from `report(instance)`,
    which prints the cost of `greedy`. Refuting the latter would be a false verdict.
    """
    choice = process.choice
    for other in choice.others:
        with FunctionProcess(process.path, other, process.seconds) as other_process:
            gives_schedule = _schedules_a_job(other_process(found.instance))
        if gives_schedule:
            explanation = f"{choice.name} gave no schedule, but {other} did."
            raise ambiguity_error(process.path, [*choice.others, choice.name], explanation)


def _schedules_a_job(call: Call) -> bool:
    return call.checked is not None and len(call.checked.schedule) > 0
