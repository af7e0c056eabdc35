"""Edits to a live document: at random, by dragging, and while another document keeps the server busy."""

from __future__ import annotations

import cmath
import json
import math
from collections import Counter
from random import Random
from statistics import median

from .bench import Bench
from .families import Assembly, FourBar, Json, generate
from .figures import at_most, duration, expect, print_table, spread
from .wire import Timings, Wire, serve

BODIES = 10_000
EDITS = 1_000
#: Each waits for the analysis of the whole block.
EDITS_IN_ONE_BLOCK = 100
#: For each family, the most pings that a reply and a push may take.
TARGETS = {"machine": (3, 10), "ladder": (10, 20), "rig": (5, 50)}

COLUMNS = ("Ping", "Reply", "Push", "Reply ÷ ping", "Push ÷ ping")
METHOD = "Times are the median / the 99th percentile, over stdio, and ratios are of medians."


def cells(timings: Timings, ping: list[float], targets: tuple[int, int]) -> list[str]:
    series = (timings.replies, timings.pushes)
    ratios = [at_most(median(times) / median(ping), target) for times, target in zip(series, targets, strict=True)]
    return [spread(ping), *map(spread, series), *ratios]


def take_out_and_put_back(wire: Wire, timings: Timings, uri: str, constraint: Json) -> None:
    wire.time_edit(timings, "design/removeConstraint", uri, id=constraint["id"])
    wire.time_edit(timings, "design/addConstraint", uri, constraint=constraint)


def run_edits(bench: Bench) -> None:
    def measure(family: str) -> list[str]:
        assembly, timings = generate(family, bench.scaled(BODIES)), Timings()
        with serve(bench.binary) as wire:
            wire.open(family, assembly.design())
            edits = EDITS_IN_ONE_BLOCK if family == "rig" else EDITS
            for constraint in Random(1).choices(assembly.constraints, k=edits // 2):
                take_out_and_put_back(wire, timings, family, constraint)
            expect(f"the freedoms of {family} after the edits", wire.pushed[family]["dof"], assembly.dof)
            peak = wire.peak_memory()
        size = len(json.dumps(assembly.design()))
        memory = [f"{peak / 1e6:.0f} MB", at_most(peak / size, 20)] if peak else ["not known", ""]
        return [f"`{family}`", *cells(timings, timings.pings, TARGETS[family]), *memory]

    print_table(
        f"Edits at {bench.scaled(BODIES):,} bodies",
        f"{EDITS:,} edits, or {EDITS_IN_ONE_BLOCK} of `rig`: a random constraint is taken out and put back, and each "
        f"edit waits for its push. {METHOD}",
        ("Design", *COLUMNS, "Peak memory", "Memory ÷ the design as JSON"),
        map(measure, TARGETS),
    )


def run_drag(bench: Bench) -> None:
    def measure(family: str) -> list[str]:
        assembly, timings = generate(family, bench.scaled(BODIES)), Timings()
        linkage = unladen_four_bar(assembly)
        with serve(bench.binary) as wire:
            wire.open(family, assembly.design())
            for step in range(EDITS):
                wire.time_edit(timings, "design/edit", family, edits=turn_crank(linkage, 0.6 * math.sin(step / 20)))
            report = wire.call("design/report", uri=family)
        expect(f"{family} after the drag", (report["placed"]["state"], report["dof"]), ("assembled", assembly.dof))
        return [f"`{family}`", *cells(timings, timings.pings, TARGETS[family])]

    print_table(
        f"Dragging one linkage among {bench.scaled(BODIES):,} bodies",
        f"{EDITS:,} edits, each with new poses for the three links of a four-bar as its crank swings. {METHOD}",
        ("Design", *COLUMNS),
        map(measure, ("machine", "ladder")),
    )


def unladen_four_bar(assembly: Assembly) -> FourBar:
    """One that carries no other part, which would have to be dragged along."""
    held = Counter(body for constraint in assembly.constraints for body in constraint["bodies"])
    return next(linkage for linkage in assembly.four_bars if all(held[link] == 2 for link in linkage.links))


def turn_crank(linkage: FourBar, radians: float) -> list[Json]:
    """The edits that pose the links with the crank turned so far. Points of the plane are complex numbers."""
    a, b, c, d = rest = [complex(x, y) for x, y, _ in linkage.pivots]
    new_b = a + (b - a) * cmath.rect(1, radians)
    coupler, rocker, diagonal = abs(c - b), abs(d - c), abs(d - new_b)
    lift = math.acos((coupler**2 + diagonal**2 - rocker**2) / (2 * coupler * diagonal))
    moved = [a, new_b, new_b + cmath.rect(coupler, cmath.phase(d - new_b) + lift), d]

    def pose(link: int) -> Json:
        turn = (moved[link + 1] - moved[link]) / (rest[link + 1] - rest[link])
        shift, half = moved[link] - turn * rest[link], cmath.sqrt(turn)
        return {"position": [shift.real, shift.imag, 0], "quaternion": {"w": half.real, "x": 0, "y": 0, "z": half.imag}}

    return [{"op": "updateBody", "body": {"id": name, "pose": pose(i)}} for i, name in enumerate(linkage.links)]


def run_beside(bench: Bench) -> None:
    small = generate("machine", 30)

    def measure(family: str, bodies: int) -> list[str]:
        huge, idle, busy = generate(family, bench.scaled(bodies)), Timings(), Timings()
        random = Random(1)
        with serve(bench.binary) as wire:
            wire.open("small", small.design())
            while len(idle.pings) < EDITS:
                take_out_and_put_back(wire, idle, "small", random.choice(small.constraints))
            wire.send("design/open", uri="huge", design=huge.design())
            while "huge" not in wire.pushed and len(busy.pings) < 20 * EDITS:
                take_out_and_put_back(wire, busy, "small", random.choice(small.constraints))
            expect("the freedoms of the small document", wire.pushed["small"]["dof"], small.dof)
        # A stall may fall on the ping before an edit. In the last two rounds this client reads the huge push itself.
        waits = [ping + push for ping, push in zip(busy.pings, busy.pushes, strict=True)][:-2]
        head = [f"`{family}`, {len(huge.bodies):,} bodies", f"{len(busy.pings):,}"]
        return [*head, *cells(busy, idle.pings, (10, 10)), duration(max(waits)) if waits else ""]

    print_table(
        "A small document beside a huge one",
        f"Edits to {len(small.bodies)} bodies from the moment that the huge design is sent on the same connection "
        f"until its verdict is pushed, {20 * EDITS:,} at most. The ping is the idle server's. {METHOD}",
        ("Being analysed", "Edits meanwhile", *COLUMNS, "Longest wait"),
        (measure(family, bodies) for family, bodies in (("machine", 100_000), ("lattice", 10_000))),
    )
