"""A client of isostat, the constraint-analysis server for CAD. The messages' types are in `isostat.types`."""

from ._builders import axis, body, constraint, design, file, plane, point
from ._client import Client, connect, spawn
from ._document import Document
from ._errors import ConnectionLost, EditsLost, Error, Refused, ServerNotFound
from ._verdict import Verdict

__all__ = [
    "Client",
    "ConnectionLost",
    "Document",
    "EditsLost",
    "Error",
    "Refused",
    "ServerNotFound",
    "Verdict",
    "axis",
    "body",
    "connect",
    "constraint",
    "design",
    "file",
    "plane",
    "point",
    "spawn",
]
