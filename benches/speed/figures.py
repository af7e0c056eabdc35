"""Taking times, and writing them down as Markdown."""

from __future__ import annotations

import math
import os
import platform
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import TypeVar

T = TypeVar("T")


class WrongAnswerError(Exception):
    """A time for a wrong answer is worth nothing, so this ends the run."""


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise WrongAnswerError(f"{what}: found {found}, and {wanted} is right")


def best_of(runs: int, work: Callable[[], T]) -> tuple[float, T]:
    """The shortest time that `work` took, and what it returned."""

    def once() -> tuple[float, T]:
        start = perf_counter()
        result = work()
        return perf_counter() - start, result

    return min((once() for _ in range(runs)), key=lambda run: run[0])


def duration(seconds: float) -> str:
    if seconds >= 0.9995:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 0.9995e-3 else f"{seconds * 1e6:.3g} µs"


def spread(times: Sequence[float]) -> str:
    """The median and the 99th percentile."""
    return f"{duration(median(times))} / {duration(sorted(times)[math.ceil(0.99 * len(times)) - 1])}"


def at_most(ratio: float, target: float) -> str:
    return f"{ratio:.2f} (at most {target:g}: {'met' if ratio <= target else '**missed**'})"


def at_least(ratio: float, target: float) -> str:
    return f"{ratio:,.0f} (at least {target:,g}: {'met' if ratio >= target else '**missed**'})"


def print_table(title: str, method: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints each row as soon as it is measured."""
    print(f"\n## {title}\n\n{method}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def proc_field(file: str, name: str) -> str | None:
    """A field of one of Linux's files under /proc, or None on another system."""
    path = Path("/proc", file)
    found = re.search(rf"^{name}\s*:\s*(.+)$", path.read_text(), re.MULTILINE) if path.exists() else None
    return found[1] if found else None


def hardware() -> str:
    processor = proc_field("cpuinfo", "model name") or platform.processor()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    system = f"{platform.system()} on {platform.machine()}, Python {platform.python_version()}"
    return f"{processor}, {cores} cores, {memory:.0f} GiB; {system}. Load at the start: {os.getloadavg()[0]:.1f}."
