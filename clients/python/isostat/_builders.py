"""Functions that spell the design format. The server validates what they return."""

from __future__ import annotations

import base64
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from .types import Body, Constraint, Design, Element, File, Kind, Pose, Quaternion


def design(
    bodies: Iterable[Body] = (), constraints: Iterable[Constraint] = (), *, dimension: Literal[2, 3] = 3
) -> Design:
    """A design, by default an empty one in 3D."""
    return {"version": 1, "dimension": dimension, "bodies": list(bodies), "constraints": list(constraints)}


def file(path: str | os.PathLike[str]) -> File:
    """A file in any format that the server reads, to give in place of a design."""
    return {"name": Path(path).name, "base64": base64.b64encode(Path(path).read_bytes()).decode()}


def body(
    id: str,
    *,
    grounded: bool = False,
    position: Iterable[float] | None = None,
    quaternion: Quaternion | None = None,
    angle: float | None = None,
    label: str | None = None,
) -> Body:
    """A rigid part. It is turned by `quaternion` in 3D, and by `angle` (degrees) in 2D."""
    pose: Pose = {}
    if position is not None:
        pose["position"] = _coordinates(position)
    if quaternion is not None:
        pose["quaternion"] = quaternion
    if angle is not None:
        pose["angle"] = angle
    built: Body = {"id": id}
    if label is not None:
        built["label"] = label
    if grounded:
        built["grounded"] = True
    if pose:
        built["pose"] = pose
    return built


def constraint(
    id: str,
    kind: Kind,
    bodies: tuple[str, str],
    first: Element | None = None,
    second: Element | None = None,
    *,
    value: float | None = None,
    label: str | None = None,
) -> Constraint:
    """A mate or a joint, with an element in each body's own coordinates. One element serves for both bodies."""
    built: Constraint = {"id": id, "kind": kind, "bodies": list(bodies)}
    if first is not None:
        built["geometry"] = [first, first if second is None else second]
    elif second is not None:
        raise ValueError(f"constraint {id!r} has a second element and no first")
    if value is not None:
        built["value"] = value
    if label is not None:
        built["label"] = label
    return built


def point(at: Iterable[float]) -> Element:
    """A point, or a ball joint's centre."""
    return {"point": _coordinates(at)}


def axis(through: Iterable[float], direction: Iterable[float], reference: Iterable[float] | None = None) -> Element:
    """A line, or a joint's axis. `reference` is a direction across it, which fixes the turn about it."""
    element: Element = {"point": _coordinates(through), "direction": _coordinates(direction)}
    if reference is not None:
        element["reference"] = _coordinates(reference)
    return element


def plane(through: Iterable[float], normal: Iterable[float]) -> Element:
    """A plane."""
    return axis(through, normal)


def _coordinates(vector: Iterable[float]) -> list[float]:
    # A CAD program's vectors, and numpy's numbers, are not JSON.
    return [float(coordinate) for coordinate in vector]
