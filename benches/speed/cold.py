"""A whole `isostat check` against the size of the design, and against merely parsing it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import NamedTuple

from .bench import Bench
from .families import generate
from .figures import at_most, best_of, duration, expect, print_table


class Case(NamedTuple):
    family: str
    flags: tuple[str, ...]
    bodies: int
    #: Targets at that size: the time over that for a tenth of the bodies, and over that of `json.loads`.
    growth: float
    against_parsing: float


CASES = (
    Case("machine", (), 100_000, 15, 1),
    Case("ladder", (), 100_000, 15, 1),
    Case("rig", (), 10_000, 15, 3),
    Case("ring", (), 10_000, 15, 5),
    Case("scissor", (), 10_000, 15, 10),
    Case("miura", (), 3_000, 40, 40),
    Case("lattice", (), 3_000, 50, 15),
    Case("lattice", ("--generic",), 10_000, 30, 2),
    Case("tangle", ("--generic",), 10_000, 40, 6),
)


def run(bench: Bench) -> None:
    print_table(
        "A whole check",
        "`isostat check FILE --json` from process start to last byte, beside Python's `json.loads` of the same text "
        "with its collector off. The best of 3 runs, or of 10 for a file under 1 MiB.",
        ("Design", "Bodies", "File", "Check", "`json.loads`", "Check ÷ `json.loads`", "Check ÷ a tenth of the bodies"),
        (row for case in CASES for row in measure(bench, case)),
    )


def measure(bench: Bench, case: Case) -> Iterator[list[str]]:
    name, previous = " ".join((case.family, *case.flags)), None
    largest = bench.scaled(case.bodies)
    for size in (largest // 10**power for power in (3, 2, 1, 0) if largest // 10**power >= 10):
        assembly = generate(case.family, size)
        path = bench.write(assembly.design())
        seconds, report = bench.check(path, *case.flags)
        expect(f"the freedoms of {name} {size}", report["dof"], assembly.dof)
        bench.curves[name, "isostat"][len(assembly.bodies)] = seconds

        text = path.read_text()
        parsing = parsing_time(text)
        ratios = [f"{seconds / parsing:.2f}", f"{seconds / previous:.2f}" if previous else ""]
        if size == case.bodies and previous:
            ratios = [at_most(seconds / parsing, case.against_parsing), at_most(seconds / previous, case.growth)]
        times = [duration(seconds), duration(parsing)]
        yield [f"`{name}`", f"{len(assembly.bodies):,}", f"{len(text) / 1e6:.2f} MB", *times, *ratios]
        previous = seconds


def parsing_time(text: str) -> float:
    return best_of(3, lambda: len(json.loads(text)))[0]
