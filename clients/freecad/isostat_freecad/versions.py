"""Hides where FreeCAD 1.0 and 1.1 keep a joint's settings in different ways."""

from __future__ import annotations

from typing import Any

import FreeCAD
import UtilsAssembly

Object = Any
"""A FreeCAD document object."""

IS_1_0: bool = FreeCAD.Version()[:2] == ["1", "0"]


def moving_part(assembly: Object, reference: Any) -> Object | None:
    """In 1.0 a reference starts at the assembly, and in 1.1 at the part."""
    return UtilsAssembly.getMovingPart(assembly, reference) if IS_1_0 else reference[0]


def is_on(joint: Object) -> bool:
    return bool(joint.Activated if IS_1_0 else not joint.Suppressed)


def value(joint: Object) -> float:
    """Millimetres, or degrees for an Angle joint."""
    return float(getattr(joint, _value_property(joint)))


def set_property(joint: Object, name: str, new: object) -> None:
    """`name` is the property's in 1.0."""
    match name:
        case "JointType":
            joint.Proxy.setJointType(joint, new)  # which keeps a default label true
        case "Activated" if not IS_1_0:
            joint.Suppressed = not new
        case "Distance":
            setattr(joint, _value_property(joint), new)
        case _:
            setattr(joint, name, new)


def _value_property(joint: Object) -> str:
    return "Angle" if joint.JointType == "Angle" and not IS_1_0 else "Distance"
