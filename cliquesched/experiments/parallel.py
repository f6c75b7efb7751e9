"""This module spreads independent calls over processes, or over the workers of a Dask cluster.

joblib does the local work, and its `parallel_config(backend="dask")` is how a caller asks for a
cluster. The calls are then submitted to Dask directly, because joblib would run them on this
computer, without a word, if the cluster had only one thread.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from joblib import Parallel, delayed, parallel_config
from joblib.parallel import get_active_backend

from cliquesched.model.errors import ResourceError
from cliquesched.model.wording import listed, quoted

logger = logging.getLogger(__name__)
T = TypeVar("T")

SECONDS_TO_CONNECT = 10


@contextmanager
def use_cluster(address: str) -> Iterator[None]:
    """Make `run_in_parallel` use the Dask scheduler at `address` during the block."""
    try:
        from distributed import Client
    except ImportError:
        raise ResourceError(
            '--scheduler needs Dask: in a clone, run pip install ".[dask]".'
        ) from None
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT)
    except (OSError, ValueError) as error:
        raise ResourceError(
            f"No Dask scheduler answers at {quoted(address, 100)}: {error}"
        ) from None
    with client, parallel_config(backend="dask"):
        yield


def _require_usable_cluster(backend: Any) -> None:
    """Refuse a cluster that has no worker, or lacks cliquesched.

    Dask would wait for ever on both.
    """
    client = backend.client
    address = quoted(client.scheduler.address, 100)
    try:
        # This waits for a first worker, and prompts an adaptive cluster to start one.
        thread_count = backend.effective_n_jobs(-1)
    except TimeoutError:
        raise ResourceError(f"The scheduler at {address} has no worker.") from None
    logger.debug("The cluster at %s has %d threads.", address, thread_count)

    # A nested function is sent with its code, and so runs where our modules are missing.
    def has_package() -> bool:
        from importlib.util import find_spec

        return find_spec("cliquesched") is not None

    lacking = [
        f"the worker {worker}" for worker, has_it in client.run(has_package).items() if not has_it
    ]
    if not client.run_on_scheduler(has_package):
        lacking.insert(0, f"the scheduler at {address}")
    if lacking:
        raise ResourceError(
            f"cliquesched is not installed on {listed(lacking, 4)}. "
            "Install it for the scheduler and for every worker, and start them again."
        )


def _run_on_cluster(client: Any, calls: Sequence[Callable[[], T]], in_order: bool) -> Iterator[T]:
    from distributed import as_completed

    # A lower priority for each later call makes the cluster work through them in their order.
    futures = [
        client.submit(call, pure=False, priority=-position) for position, call in enumerate(calls)
    ]
    try:
        for future in futures if in_order else as_completed(futures):
            yield future.result()
    finally:
        # Releasing a future cancels its call, if that has not run yet.
        for future in futures:
            future.release()


def run_in_parallel(
    calls: Sequence[Callable[[], T]], workers: int | None, in_order: bool
) -> Iterator[T]:
    """Return an iterator over the results of `calls`, in their order or else as each one ends.

    `workers` is the number of local processes, as joblib's `n_jobs`. A cluster ignores it.

    Raises:
        ResourceError: A Dask cluster is configured, but cannot do the work.
    """
    backend, _ = get_active_backend()
    if type(backend).__name__ == "DaskDistributedBackend":
        _require_usable_cluster(backend)
        return _run_on_cluster(backend.client, calls, in_order)
    if in_order:
        parallel = Parallel(workers, return_as="generator")
    else:
        # Batches would hold finished results back, and an interruption would then lose them.
        parallel = Parallel(workers, return_as="generator_unordered", batch_size=1)
    return parallel(delayed(call)() for call in calls)
