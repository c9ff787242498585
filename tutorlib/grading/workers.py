"""Who runs the jobs: this machine, or a Dask cluster. Both are a plain `Executor`."""

import contextlib
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import NamedTuple

from tutorlib.errors import TutorlibError
from tutorlib.grading import watch
from tutorlib.grading.job import fingerprint
from tutorlib.grading.sandbox import isolation_works

CONNECT_SECONDS = 30


class Workers(NamedTuple):
    executor: Executor
    size: int
    isolated: bool


@contextlib.contextmanager
def local(jobs: int) -> Iterator[Workers]:
    """A thread only watches: each submission runs in processes of its own."""
    executor = ThreadPoolExecutor(jobs)
    try:
        yield Workers(executor, jobs, isolation_works())
    finally:
        watch.stopping.set()
        executor.shutdown(cancel_futures=True)
        watch.stopping.clear()


def _abilities() -> tuple[str, bool]:
    return fingerprint(), isolation_works()


@contextlib.contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The scheduler gives the job of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError:
        raise TutorlibError("--scheduler needs Dask. Install it with: pip install distributed") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TutorlibError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            abilities = client.run(_abilities)
        except Exception as error:
            raise TutorlibError(f"The cluster at {address} needs a worker with tutorlib installed: {error}") from None
        for worker, (version, _) in abilities.items():
            if version != fingerprint():
                raise TutorlibError(f"The worker {worker} has another version of tutorlib. Install this one there.")
        isolated = all(works for _, works in abilities.values())
        yield Workers(client.get_executor(pure=False), sum(client.nthreads().values()), isolated)
