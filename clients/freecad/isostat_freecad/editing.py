"""Makes a fix in the FreeCAD document."""

from __future__ import annotations

import JointObject

from .reading import Object
from .remedies import Remedy


def apply(assembly: Object, remedy: Remedy) -> None:
    """Makes all of the fix as one step that Undo takes back, or none of it."""
    document = assembly.Document
    document.openTransaction(remedy.description.rpartition(": ")[0])
    try:
        for name, properties in remedy.change.items():
            joint = document.getObject(name)
            for key, value in properties.items():
                if key == "JointType":
                    joint.Proxy.setJointType(joint, value)  # which keeps a default label true
                else:
                    setattr(joint, key, value)
        JointObject.solveIfAllowed(assembly)
    except Exception:
        document.abortTransaction()
        raise
    document.commitTransaction()
