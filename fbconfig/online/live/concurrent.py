"""Work on several devices at once. A device answers slowly, and meanwhile the bus can serve the others."""

import threading
from collections.abc import Callable, Iterable
from typing import TypeVar

from fbconfig.system.waits import join

Item = TypeVar("Item")
Result = TypeVar("Result")


def each(items: Iterable[Item], work: Callable[[Item], Result]) -> list[Result]:
    """Work on each item in a thread of its own. When all have ended, the first failure in time is raised."""
    listed = list(items)
    if len(listed) < 2:
        return [work(item) for item in listed]
    results: dict[int, Result] = {}
    failures: list[BaseException] = []

    def run(number: int, item: Item) -> None:
        try:
            results[number] = work(item)
        except BaseException as error:
            failures.append(error)

    threads = [threading.Thread(target=run, args=numbered, daemon=True) for numbered in enumerate(listed)]
    for thread in threads:
        thread.start()
    for thread in threads:
        join(thread)
    if failures:
        raise failures[0]
    return [results[number] for number in range(len(listed))]
