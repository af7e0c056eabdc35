"""A design that is open on the server."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, SupportsFloat, cast

from ._link import source_params
from ._open_document import OpenDocument
from .types import (
    AddConstraintResult,
    Body,
    Constraint,
    Coordinate,
    Coupling,
    Design,
    DragResult,
    Edit,
    EditResult,
    ExplainResult,
    File,
    MotionsResult,
    PlanResult,
    ProbeResult,
    ReportResult,
    SweepResult,
)


class Document(OpenDocument):
    """A design that the server keeps analysed. Get one from `Client.open` or `Client.join`.

    An edit is applied when its call returns, and the analysis follows. With `if_revision` an edit is refused if the
    document has moved on.
    """

    def design(self) -> Design:
        """A copy of the design as it stands. This needs no server."""
        return self._link.design()

    def add_body(self, body: Body, *, if_revision: int | None = None) -> EditResult:
        """Adds a body."""
        return self.edit([{"op": "addBody", "body": body}], if_revision=if_revision)

    def add_constraint(self, constraint: Constraint, *, if_revision: int | None = None) -> AddConstraintResult:
        """Adds a constraint, and says by counting alone what it repeats."""
        added = self._edit("addConstraint", if_revision, constraint=constraint)
        if added.pop("repeated", False):  # the reply that had the figures was lost with its connection
            circuits = self.read("circuits", constraint=constraint["id"])["circuits"]
            others = dict.fromkeys(id for circuit in circuits for id, _ in circuit["with"] if id != constraint["id"])
            added.update(redundant=len(circuits), circuit=list(others))
        return cast(AddConstraintResult, added)

    def remove_constraint(self, id: str, *, if_revision: int | None = None) -> EditResult:
        """Removes a constraint."""
        return self.edit([{"op": "removeConstraint", "id": id}], if_revision=if_revision)

    def add_coupling(self, coupling: Coupling, *, if_revision: int | None = None) -> EditResult:
        """Adds a coupling."""
        return self.edit([{"op": "addCoupling", "coupling": coupling}], if_revision=if_revision)

    def remove_coupling(self, id: str, *, if_revision: int | None = None) -> EditResult:
        """Removes a coupling."""
        return self.edit([{"op": "removeCoupling", "id": id}], if_revision=if_revision)

    def add_drive(self, drive: Coupling, *, if_revision: int | None = None) -> EditResult:
        """Adds a drive."""
        return self.edit([{"op": "addDrive", "drive": drive}], if_revision=if_revision)

    def remove_drive(self, id: str, *, if_revision: int | None = None) -> EditResult:
        """Removes a drive."""
        return self.edit([{"op": "removeDrive", "id": id}], if_revision=if_revision)

    def edit(self, edits: Iterable[Edit], *, if_revision: int | None = None) -> EditResult:
        """Applies all of the edits, or none."""
        return cast(EditResult, self._edit("edit", if_revision, edits=list(edits)))

    def replace(self, source: Design | File, *, if_revision: int | None = None) -> EditResult:
        """Makes the document equal to `source`. Only the difference is analysed again."""
        return cast(EditResult, self._edit("replace", if_revision, **source_params(source)))

    def probe(self, constraint: Constraint) -> ProbeResult:
        """What adding the constraint would do. Changes nothing."""
        return cast(ProbeResult, self._link.read("probe", {"constraint": constraint}))

    def report(self) -> ReportResult:
        """The whole report."""
        return cast(ReportResult, self._link.read("report", {}))

    def explain(self, id: str) -> ExplainResult:
        """For a constraint, why it is redundant and the fixes. For a body, how it can move."""
        return cast(ExplainResult, self._link.read("explain", {"id": id}))

    def motions(self) -> MotionsResult:
        """The free motions, and each body's freedoms."""
        return cast(MotionsResult, self._link.read("motions", {}))

    def plan(self) -> PlanResult:
        """Edits that leave nothing repeated and keep the motion, for one call of `edit`. Changes nothing."""
        return cast(PlanResult, self._link.read("plan", {}))

    def sweep(
        self,
        id: str,
        coordinate: Coordinate | None = None,
        *,
        start: SupportsFloat | None = None,
        end: SupportsFloat | None = None,
    ) -> SweepResult:
        """How far a joint or a drive goes, within `start` and `end`, and what stops it. Changes nothing."""
        params: dict[str, object] = {"id": id} if coordinate is None else {"id": id, "coordinate": coordinate}
        params |= {key: float(bound) for key, bound in (("from", start), ("to", end)) if bound is not None}
        return cast(SweepResult, self._link.read("sweep", params))

    def drag(self, body: str, point: Iterable[SupportsFloat], target: Iterable[SupportsFloat]) -> DragResult:
        """The poses that bring a point, in the body's coordinates, nearest a target in the world. Changes nothing."""
        params = {"body": body, "point": list(map(float, point)), "target": list(map(float, target))}
        return cast(DragResult, self._link.read("drag", params))

    def read(self, method: Literal["circuits", "extract", "factors", "pebbles"], **params: object) -> Any:
        """The protocol's other reads: `design/<method>`. The result is a `types.<Method>Result`."""
        return self._link.read(method, params)

    def _edit(self, method: str, if_revision: int | None, **params: object) -> Any:
        return self._link.edit(method, params if if_revision is None else {**params, "ifRevision": if_revision})
