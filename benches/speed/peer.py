"""Runs one peer on one input, in a process of its own so that it can be stopped: `python -m speed.peer NAME FILE`.

The last line printed is JSON, with the peer's `answer` and the `seconds` of its solving alone: starting Python,
importing the peer and building its model are not counted. The solvers take a ladder: upright hinges in the plane z = 0.
"""

from __future__ import annotations

import json
import math
import sys
from pathlib import Path
from typing import Any

from . import spqr
from .families import Json
from .figures import best_of

#: SolveSpace's groups.
GIVEN, UNKNOWN = 1, 2


def solvespace_model(design: Json) -> dict[str, Any]:
    """A body is a free workplane with its hinges' points fixed in it. Returns the origin of each."""
    import slvs

    # A body's origin is its first hinge. With origins elsewhere the solver was slower, or wrong at 100 bodies.
    origins = {body: at["geometry"][0]["point"] for at in reversed(design["constraints"]) for body in at["bodies"]}
    normals, planes, points = {}, {}, {}
    for body in design["bodies"]:
        name, group = body["id"], GIVEN if body.get("grounded") else UNKNOWN
        normals[name] = slvs.add_normal_3d(group, 1, 0, 0, 0)
        points[name] = slvs.add_point_3d(group, *origins[name])
        planes[name] = slvs.add_workplane(group, points[name], normals[name])

    def point_on(body: str, point: list[float]) -> object:
        return slvs.add_point_2d(GIVEN, point[0] - origins[body][0], point[1] - origins[body][1], planes[body])

    for hinge in design["constraints"]:
        ends = zip(hinge["bodies"], hinge["geometry"], strict=True)
        slvs.coincident(UNKNOWN, *(point_on(body, at["point"]) for body, at in ends))
        axes = [normals[body] for body in hinge["bodies"]]
        slvs.add_constraint(
            UNKNOWN, slvs.ConstraintType.PARALLEL, slvs.E_FREE_IN_3D, 0, slvs.E_NONE, slvs.E_NONE, *axes
        )
    return points


def solvespace_freedoms() -> object:
    """Solves the model that has been built."""
    import slvs

    solved = slvs.solve_sketch(UNKNOWN, False)
    result = slvs.ResultFlag(solved["result"])
    if result not in (slvs.ResultFlag.OKAY, slvs.ResultFlag.REDUNDANT_OKAY):
        sys.exit(result.name.replace("_", " ").lower())
    return solved["dof"]


def solvespace(design: Json) -> tuple[float, object]:
    """The answer is the degrees of freedom."""
    solvespace_model(design)
    return best_of(1, solvespace_freedoms)


def solvespace_steps(design: Json) -> tuple[float, object]:
    """Slides a lift's foot along X to each of the `steps`. The answer is how high its last bar then starts."""
    import slvs

    rail, *hinges = design["constraints"]
    foot = rail["bodies"][1]
    bodies = [body | {"grounded": True} if body["id"] == foot else body for body in design["bodies"]]
    origins = solvespace_model({"bodies": bodies, "constraints": hinges})
    along = origins[foot]["param"][0]
    start = slvs.get_param_value(along)

    def go() -> object:
        for step in design["steps"]:
            slvs.set_param_value(along, start + step)
            solvespace_freedoms()
        return round(slvs.get_param_value(origins[bodies[-1]["id"]]["param"][1]))

    return best_of(1, go)


def ondsel(design: Json) -> tuple[float, object]:
    """The wheel tells neither freedoms nor redundancy. The answer is whether the parts were assembled as they stood."""
    from pyondsel.asmt_solver import AsmtSolver
    from pyondsel.model.asmt_model import AsmtModel
    from pyondsel.model.joint import Joint
    from pyondsel.model.marker import Marker
    from pyondsel.model.part import Part
    from pyondsel.model.simulation import Simulation
    from pyondsel.solve_raw import solve_asmt_raw

    model = AsmtModel(name="Ladder")
    model.simulation = Simulation(t_start=0, t_end=0, frames=1)
    parts = {body["id"]: model.add_part(Part(body["id"])) for body in design["bodies"] if not body.get("grounded")}

    def mark(body: str, name: str, point: list[float]) -> object:
        if body not in parts:
            model.add_ground_marker(Marker(name, tuple(point)))
            return model.ground_path(name)
        parts[body].add_marker(Marker(name, tuple(point)))
        return model.part_path(body, name)

    for hinge in design["constraints"]:
        ends = zip(hinge["bodies"], hinge["geometry"], strict=True)
        model.add_joint(Joint(hinge["id"], "revolute", *(mark(body, hinge["id"], at["point"]) for body, at in ends)))
    text = model.to_asmt()
    seconds, solved = best_of(1, lambda: solve_asmt_raw(text))
    paths = AsmtSolver()._parse(solved).parts.values()
    stayed = sum(math.hypot(*path.positions[-1]) < 1e-6 for path in paths)
    return seconds, "assembled" if stayed == len(parts) else "moved"


def rigi(graph: Json) -> tuple[float, object]:
    """The (6,6) game. Its public graphs have no parallel edges, so this plays on the class beneath them."""
    from pyrigi.graph._sparsity._pebble_digraph import PebbleDiGraph

    game = PebbleDiGraph(6, 6)
    edges = enumerate(graph["edges"])
    return best_of(1, lambda: [index for index, (u, v) in edges if not game.add_edge_maintaining_digraph(u, v)])


if __name__ == "__main__":
    name, file = sys.argv[1:]
    sys.setrecursionlimit(100_000)  # pyrigi's search recurses
    peers = {
        "slvs": solvespace,
        "slvs-steps": solvespace_steps,
        "pyondsel": ondsel,
        "pyrigi": rigi,
        "spqr": spqr.freedoms,
    }
    taken, answer = peers[name](json.loads(Path(file).read_text()))
    print(f"\n{json.dumps({'seconds': taken, 'answer': answer})}")
