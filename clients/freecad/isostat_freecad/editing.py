"""Makes a fix in the FreeCAD document."""

from __future__ import annotations

import JointObject

from .remedies import Remedy
from .versions import Object, set_property


def apply(assembly: Object, remedy: Remedy) -> None:
    """Makes all of the fix as one step that Undo takes back, or none of it."""
    document = assembly.Document
    document.openTransaction(remedy.description.rpartition(": ")[0])
    try:
        for name, properties in remedy.change.items():
            for key, value in properties.items():
                set_property(document.getObject(name), key, value)
        JointObject.solveIfAllowed(assembly)
    except Exception:
        document.abortTransaction()
        raise
    document.commitTransaction()
