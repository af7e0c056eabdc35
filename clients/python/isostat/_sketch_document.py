"""A sketch that is open on the server."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from ._open_document import OpenDocument
from .types import (
    File,
    Sketch,
    SketchAdviceResult,
    SketchConstraint,
    SketchDragResult,
    SketchEdit,
    SketchEditResult,
    SketchElement,
    SketchProbeResult,
    SketchReportResult,
)


def sketch_params(source: Sketch | File) -> dict[str, object]:
    return {"file" if "name" in source else "sketch": source}


class SketchDocument(OpenDocument):
    """A sketch that the server keeps analysed. Get one from `Client.open_sketch` or `Client.join_sketch`.

    An edit is applied when its call returns, and the analysis follows. In a verdict, the `bodies` are elements.
    """

    def sketch(self) -> Sketch:
        """A copy of the sketch as it stands. This needs no server."""
        return cast(Sketch, self._link.design())

    def add(self, *items: SketchElement | SketchConstraint) -> SketchEditResult:
        """Adds elements and constraints, as one revision."""
        edits = [
            {"op": "addConstraint", "constraint": item} if "on" in item else {"op": "addElement", "element": item}
            for item in items
        ]
        return self.edit(cast("list[SketchEdit]", edits))

    def edit(self, edits: Iterable[SketchEdit], *, if_revision: int | None = None) -> SketchEditResult:
        """Applies all of the edits, or none. With `if_revision` they are refused if the document has moved on."""
        return cast(SketchEditResult, self._link.edit("edit", {"edits": list(edits), "ifRevision": if_revision}))

    def replace(self, source: Sketch | File, *, if_revision: int | None = None) -> SketchEditResult:
        """Makes the document equal to `source`."""
        return cast(SketchEditResult, self._link.edit("replace", {**sketch_params(source), "ifRevision": if_revision}))

    def report(self) -> SketchReportResult:
        """The whole report, with what is free and how, and the culprits of each conflict."""
        return cast(SketchReportResult, self._link.read("report", {}))

    def advice(self) -> SketchAdviceResult:
        """Fixes that have been tried, and the constraints that would finish the sketch."""
        return cast(SketchAdviceResult, self._link.read("advice", {}))

    def probe(self, constraint: SketchConstraint) -> SketchProbeResult:
        """What adding the constraint would do. Changes nothing."""
        return cast(SketchProbeResult, self._link.read("probe", {"constraint": constraint}))

    def drag(self, point: str, to: Iterable[float]) -> SketchDragResult:
        """The geometry that brings a point such as `"base.end"` nearest to a target. Changes nothing."""
        return cast(SketchDragResult, self._link.read("drag", {"point": point, "to": [float(x) for x in to]}))
