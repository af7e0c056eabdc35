"""What each of FreeCAD's joints holds, as constraints. Needs no FreeCAD."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from isostat import axis, constraint
from isostat.types import Constraint, Kind

Vector = tuple[float, float, float]

KIND_OF_TYPE: dict[str, Kind] = {
    "Fixed": "fixed",
    "Revolute": "revolute",
    "Cylindrical": "cylindrical",
    "Slider": "slider",
    "Ball": "ball",
    "Parallel": "line-line-parallel",
    "Perpendicular": "line-line-perpendicular",
}
_COUPLINGS = {"RackPinion": "a rack and pinion", "Screw": "a screw", "Gears": "a pair of gears", "Belt": "a belt"}

# FreeCAD measures a Distance joint from whichever of its two shapes comes first here.
_SHAPES = ("plane", "cylinder", "cone", "torus", "sphere", "surface", "line", "circle", "curve", "vertex")
# Any other pair is a planar joint.
_RELATIONS = {
    "points": {("vertex", "vertex"), ("sphere", "vertex"), ("sphere", "sphere")},
    "axes": {
        ("line", "line"),
        ("line", "circle"),
        ("circle", "circle"),
        ("cylinder", "cylinder"),
        ("cylinder", "torus"),
    },
    "axis and point": {("line", "vertex"), ("cylinder", "vertex"), ("cylinder", "sphere"), ("torus", "sphere")},
    "plane and point": {("plane", "vertex"), ("plane", "sphere"), ("circle", "vertex"), ("curve", "vertex")},
    "plane and axis": {("plane", "line"), ("plane", "cylinder")},
}
_CONFUSION = 1e-7  # the length below which FreeCAD takes two points for one


class NotModelled(Exception):
    """A joint cannot be given to the server. The message follows the joint's name in a sentence."""


@dataclass(frozen=True)
class Side:
    """One end of a joint: a frame in its part's coordinates, and for a Distance joint the shape that was picked."""

    part: str
    origin: Vector
    x: Vector
    z: Vector
    world_origin: Vector
    world_z: Vector
    shape: str | None = None
    radius: float = 0.0


@dataclass(frozen=True)
class Joint:
    name: str
    label: str
    type: str
    first: Side
    second: Side
    distance: float = 0.0
    """The property of that name: millimetres, or degrees for an Angle joint."""
    own: bool = True
    """False for a flexible sub-assembly's copy of a joint, which can only be changed at its source."""


def joint_name(constraint_id: str) -> str:
    """A joint that takes two constraints adds a suffix to the id of one."""
    return constraint_id.partition("/")[0]


def constraints(joint: Joint) -> list[Constraint]:
    """Each one's `meta` says what a fix needs to know of the joint."""
    held = _held(joint)
    for one in held:
        one["meta"] = {"type": joint.type, "distance": joint.distance, "own": joint.own, "split": len(held) > 1}
    return held


def _held(joint: Joint) -> list[Constraint]:
    if kind := KIND_OF_TYPE.get(joint.type):
        return [_between(joint, kind, joint.first, joint.second)]
    if joint.type == "Angle":
        degrees = abs(math.remainder(joint.distance, 360))
        return [_between(joint, "line-line-angle", joint.first, joint.second, degrees)]
    if joint.type == "Distance":
        return _distance(joint)
    if coupling := _COUPLINGS.get(joint.type):
        raise NotModelled(f"is {coupling}, and couplings are not modelled")
    raise NotModelled(f"is of the unknown type {joint.type}")


def _distance(joint: Joint) -> list[Constraint]:
    base, other = joint.first, joint.second
    if base.shape and other.shape and _SHAPES.index(other.shape) < _SHAPES.index(base.shape):
        base, other = other, base
    relation = next((name for name, pairs in _RELATIONS.items() if (base.shape, other.shape) in pairs), None)
    reach = joint.distance + base.radius + other.radius
    gap = abs(reach) if abs(reach) >= _CONFUSION else 0.0

    match relation:
        case "points" if base.shape == "vertex" and reach < _CONFUSION:
            return [_between(joint, "ball", base, other)]
        case "points":
            return [_between(joint, "point-point-distance", base, other, gap)]
        case "axes" if gap == 0:
            return [_between(joint, "cylindrical", base, other)]
        case "axes":
            parallel = replace(joint, name=f"{joint.name}/parallel", label=f"{joint.label} (parallel)")
            return [
                _between(parallel, "line-line-parallel", base, other),
                _between(joint, "point-line-distance", other, base, gap),
            ]
        case "axis and point":
            return [_between(joint, "point-line-distance", other, base, gap)]
        case "plane and point":
            return [_above(joint, "point-plane-coincidence", "point-plane-distance", other, base, reach - base.radius)]
        case "plane and axis":
            return [_above(joint, "line-plane-coincidence", "line-plane-distance", other, base, reach)]
        case _:
            return [_above(joint, "planar", "plane-plane-distance", other, base, joint.distance)]


def _above(joint: Joint, touching: Kind, apart: Kind, side: Side, plane: Side, height: float) -> Constraint:
    """FreeCAD's height has a sign, and the server takes the side from how the parts stand.

    Where the two differ, the plane itself is raised.
    """
    standing = sum(
        (to - at) * up for to, at, up in zip(side.world_origin, plane.world_origin, plane.world_z, strict=True)
    )
    if height * standing > 0 and abs(standing) > _CONFUSION:
        return _between(joint, apart, side, plane, abs(height))
    x, y, z = (at + height * up for at, up in zip(plane.origin, plane.z, strict=True))
    return _between(joint, touching, side, replace(plane, origin=(x, y, z)))


def _between(joint: Joint, kind: Kind, first: Side, second: Side, value: float | None = None) -> Constraint:
    elements = [axis(side.origin, side.z, side.x) for side in (first, second)]
    return constraint(joint.name, kind, (first.part, second.part), *elements, value=value, label=joint.label)
