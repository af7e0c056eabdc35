"""One conflict planted in a large design: whether exactly its constraints are named, and what finding it costs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .bench import Bench
from .families import Assembly, Json, generate
from .figures import at_most, duration, expect, print_table, spread
from .live import BODIES
from .wire import Timings, serve

REPEATS = 100
MOST_SECONDS = 10


class Plant(NamedTuple):
    description: str
    sound: Json
    #: The same constraint, spoilt.
    spoilt: Json
    #: The one minimal set of constraints that then cannot all hold.
    culprits: list[str]


def plants(assembly: Assembly) -> Iterator[Plant]:
    axis, face = next(pair for pair in pairwise(assembly.constraints) if pair[0]["kind"] == "line-line-coincidence")
    on_host, on_pin = face["geometry"]
    askew = face | {"geometry": [on_host, on_pin | {"direction": [1, 1, 1]}]}
    yield Plant("a pin's shoulder that is not square to its axis", face, askew, [axis["id"], face["id"]])

    hinges = assembly.four_bars[-1].hinges
    on_rocker, on_base = hinges[-1]["geometry"]
    x, y, z = on_base["point"]
    far = hinges[-1] | {"geometry": [on_rocker, on_base | {"point": [x + 100, y, z]}]}
    yield Plant("a four-bar that cannot reach its last pivot", hinges[-1], far, [hinge["id"] for hinge in hinges])


def run(bench: Bench) -> None:
    assembly = generate("machine", bench.scaled(BODIES))
    sound, _ = bench.check(bench.write(assembly.design()))

    def measure(plant: Plant) -> list[str]:
        constraints = [plant.spoilt if constraint is plant.sound else constraint for constraint in assembly.constraints]
        seconds, report = bench.check(bench.write(assembly.design() | {"constraints": constraints}))
        expect(plant.description, report["placed"]["conflicts"], [plant.culprits])

        timings = Timings()
        spoil, mend = ([{"op": "updateConstraint", "constraint": version}] for version in (plant.spoilt, plant.sound))
        with serve(bench.binary) as wire:
            wire.open("machine", assembly.design())
            while len(timings.pushes) < REPEATS and sum(timings.pushes) < MOST_SECONDS:
                wire.time_edit(timings, "design/edit", "machine", edits=spoil)
                pushed = [item["constraints"] for item in wire.pushed["machine"]["added"] if item["code"] == "conflict"]
                expect(f"{plant.description}, pushed", pushed, [plant.culprits])
                wire.time_edit(Timings(), "design/edit", "machine", edits=mend)
        named = f"exactly its {len(plant.culprits)} constraints"
        return [plant.description, named, duration(sound), duration(seconds), spread(timings.pushes)]

    print_table(
        f"A conflict planted in `machine` at {len(assembly.bodies):,} bodies",
        "The push is the time from the edit that plants it to the diagnostic: the median / the 99th percentile of "
        f"{REPEATS}, or of as many as take {MOST_SECONDS} s.",
        ("Conflict", "Named", "Check without", "Check with", "Push"),
        map(measure, plants(assembly)),
    )
    in_one_block(bench)


def in_one_block(bench: Bench) -> None:
    assembly = generate("rig", bench.scaled(BODIES))
    sound, _ = bench.check(bench.write(assembly.design()))
    middle = len(assembly.constraints) // 2
    face = next(mate for mate in assembly.constraints[middle:] if mate["kind"] == "plane-plane-coincidence")
    gap = face | {"id": "gap", "kind": "plane-plane-distance", "value": 1}
    pose = {"position": [150, -80, 40], "quaternion": {"w": 0.8, "x": 0.2, "y": -0.4, "z": 0.4}}
    bodies = [body | {"pose": pose} if body["id"] == face["bodies"][1] else body for body in assembly.bodies]

    def measure(description: str, change: Json, state: str) -> list[str]:
        seconds, report = bench.check(bench.write(assembly.design() | change))
        expect(description, (report["placed"]["state"], report["dof"]), (state, assembly.dof))
        return [description, duration(sound), duration(seconds), at_most(seconds / sound, 2)]

    print_table(
        f"A mistake in `rig` at {len(assembly.bodies):,} bodies",
        "A whole check, the best of 3.",
        ("Mistake", "Check without", "Check with", "With ÷ without"),
        (
            measure("a gap between faces that are mated", {"constraints": [*assembly.constraints, gap]}, "conflicting"),
            measure("one part astray", {"bodies": bodies}, "settled"),
        ),
    )
