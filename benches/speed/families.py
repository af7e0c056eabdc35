"""Designs of any size whose degrees of freedom are known from how they are made."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from random import Random
from typing import Any

Json = dict[str, Any]
Point = Sequence[float]

AXES = ([1, 0, 0], [0, 1, 0], [0, 0, 1])
UP = AXES[2]


@dataclass
class FourBar:
    """Three links on a base. The hinges run base, crank, coupler, rocker, base, and stand at `pivots`."""

    links: list[str]
    hinges: list[Json]
    pivots: list[Point]


@dataclass
class Assembly:
    """A 3D design in the making. Every body stands at the origin, so its coordinates are the world's."""

    bodies: list[Json] = field(default_factory=lambda: [{"id": "p0", "grounded": True}])
    constraints: list[Json] = field(default_factory=list)
    four_bars: list[FourBar] = field(default_factory=list)
    dof: int = 0

    def design(self) -> Json:
        return {"version": 1, "dimension": 3, "bodies": self.bodies, "constraints": self.constraints}

    def new_part(self) -> str:
        name = f"p{len(self.bodies)}"
        self.bodies.append({"id": name})
        return name

    def join(self, kind: str, parts: Sequence[str], geometry: Sequence[Json] = ()) -> Json:
        constraint: Json = {"id": f"m{len(self.constraints)}", "kind": kind, "bodies": list(parts)}
        if geometry:
            constraint["geometry"] = list(geometry)
        self.constraints.append(constraint)
        return constraint

    def mate(self, kind: str, parts: Sequence[str], point: Point, direction: Point) -> Json:
        return self.join(kind, parts, 2 * [{"point": point, "direction": direction}])

    def mount_four_bar(self, base: str, at: Point, random: Random) -> FourBar:
        """A crank and rocker with parallel hinges: it has one freedom, and three of its conditions repeat."""
        links = [self.new_part() for _ in range(3)]
        outline = ((0, 0), (1, 6), (17, 13), (20, 0))
        pivots: list[Point] = [[at[0] + x + random.random(), at[1] + y + random.random(), at[2]] for x, y in outline]
        ends = zip([base, *links], [*links, base], pivots, strict=True)
        hinges = [self.mate("revolute", (first, second), pivot, UP) for first, second, pivot in ends]
        self.four_bars.append(FourBar(links, hinges, pivots))
        self.dof += 1
        return self.four_bars[-1]


def machine(size: int, random: Random) -> Assembly:
    """Each part is seated, pinned or welded on an earlier one and stands near it. One in ten is a four-bar instead."""
    made = Assembly()
    places: list[Point] = [(0, 0, 0)]
    while len(made.bodies) < size:
        index = random.randrange(len(made.bodies))
        host, at = made.bodies[index]["id"], [x + random.uniform(-100, 100) for x in places[index]]
        (way,) = random.choices(("seated", "pinned", "welded", "linkage"), weights=(3, 3, 3, 1))
        if way == "linkage" and len(made.bodies) + 3 <= size:
            made.mount_four_bar(host, at, random)
        elif way == "seated":
            pair = (host, made.new_part())
            for normal in AXES:
                made.mate("plane-plane-coincidence", pair, at, normal)
        elif way == "pinned":
            pair, axis = (host, made.new_part()), random.choice(AXES)
            made.mate("line-line-coincidence", pair, at, axis)
            made.mate("plane-plane-coincidence", pair, at, axis)
            made.dof += 1
        else:
            made.join("fixed", (host, made.new_part()))
        places += [at] * (len(made.bodies) - len(places))
    return made


def ladder(size: int, random: Random) -> Assembly:
    """Four-bars in one plane, each carried by the coupler of the last."""
    made, base = Assembly(), "p0"
    while len(made.bodies) + 3 <= size:
        base = made.mount_four_bar(base, (0, 16 * len(made.four_bars), 0), random).links[1]
    return made


def scissor(size: int, _: Random) -> Assembly:
    """A scissor lift on a sliding foot: one block with one freedom, in which no two parts are rigid together."""
    made = Assembly(dof=1)
    left, right = "p0", made.new_part()
    made.mate("slider", (left, right), (80, 0, 0), AXES[0])
    for stage in range((size - 2) // 2):
        rising, falling = made.new_part(), made.new_part()
        made.mate("revolute", (left, rising), (0, 60 * stage, 0), UP)
        made.mate("revolute", (right, falling), (80, 60 * stage, 0), UP)
        made.mate("revolute", (rising, falling), (40, 60 * stage + 30, 0), UP)
        left, right = falling, rising
    return made


def lattice(size: int, random: Random) -> Assembly:
    """A square grid with four bars between neighbours, given in random order: one block, braced past rigidity."""
    made, side = Assembly(), round(math.sqrt(size))
    cells = {cell: made.new_part() if any(cell) else "p0" for cell in product(range(side), range(side))}
    bars = [((x, y), near) for x, y in cells for near in ((x + 1, y), (x, y + 1)) if near in cells for _ in range(4)]
    for ends in random.sample(bars, len(bars)):
        points = [{"point": [5 * coordinate + random.uniform(-2, 2) for coordinate in (*end, 0)]} for end in ends]
        made.join("point-point-distance", [cells[end] for end in ends], points)
    return made


def ring(size: int, random: Random) -> Assembly:
    """A ladder whose last coupler is held to the ground by a ball. That makes it one block, and takes two freedoms."""
    made = ladder(size, random)
    made.join("ball", ("p0", made.four_bars[-1].links[1]), 2 * [{"point": [9, 16 * len(made.four_bars), 0]}])
    made.dof -= 2
    return made


def miura(size: int, _: Random) -> Assembly:
    """Panels hinged in Miura's fold, part folded: one block with one freedom, and two rows in five repeated."""
    made, side = Assembly(dof=1), round(math.sqrt(size))
    panels = {cell: made.new_part() if any(cell) else "p0" for cell in product(range(side), range(side))}

    def corner(row: int, column: int) -> Point:
        return (8 * column + 3 * (row % 2), 8 * row, 5 * (column % 2))

    for (row, column), panel in panels.items():
        start = corner(row, column)
        for other, end in (((row, column - 1), corner(row + 1, column)), ((row - 1, column), corner(row, column + 1))):
            if other in panels:
                made.mate("revolute", (panels[other], panel), start, [b - a for a, b in zip(start, end, strict=True)])
    return made


def rig(size: int, random: Random) -> Assembly:
    """Plates mated to three plates that touch, and bolts that turn in one and sit on the next: nearly one block."""
    made = Assembly()
    plates, places = ["p0"], {"p0": [0.0, 0.0, 0.0]}
    touching: dict[str, list[str]] = {"p0": []}
    while len(made.bodies) < size:
        hosts, part = [random.choice(plates)], made.new_part()
        for _ in range(2):
            hosts.append(random.choice(touching[hosts[-1]] or hosts))
        at = [round(x + random.uniform(-50, 50), 1) for x in places[hosts[0]]]
        normals = random.sample(AXES, 3)
        if random.random() < 0.5:
            made.mate("line-line-coincidence", (hosts[0], part), at, normals[0])
            made.mate("plane-plane-coincidence", (hosts[1], part), at, normals[0])
            made.dof += 1
            continue
        for host, normal in zip(hosts, normals, strict=True):
            made.mate("plane-plane-coincidence", (host, part), at, normal)
            touching[host].append(part)
        plates.append(part)
        places[part], touching[part] = at, hosts
    return made


def tangled_edges(size: int, random: Random) -> list[tuple[int, int, int]]:
    """Six random spanning trees and a twentieth more edges, shuffled. Each is (u, v, tree), with 6 for no tree."""
    edges = []
    for tree in range(6):
        joined = [random.randrange(size)]
        for vertex in random.sample(range(size), size):
            if vertex != joined[0]:
                edges.append((vertex, random.choice(joined), tree))
                joined.append(vertex)
    for _ in range(len(edges) // 20):
        u, v = random.sample(range(size), 2)
        edges.append((u, v, 6))
    return random.sample(edges, len(edges))


def tangle(size: int, random: Random) -> Assembly:
    """Single conditions with no geometry and no locality. Only three trees may hold angular ones, so it is rigid."""
    made = Assembly()
    parts = ["p0", *(made.new_part() for _ in range(size - 1))]
    angular_share = (0.8, 0.8, 0.8, 0, 0, 0, 0.3)
    for u, v, tree in tangled_edges(size, random):
        made.join("angular" if random.random() < angular_share[tree] else "blind", (parts[u], parts[v]))
    return made


FAMILIES: dict[str, Callable[[int, Random], Assembly]] = {
    family.__name__: family for family in (machine, ladder, rig, ring, scissor, miura, lattice, tangle)
}


def generate(family: str, size: int) -> Assembly:
    return FAMILIES[family](size, Random(f"{family} {size}"))
