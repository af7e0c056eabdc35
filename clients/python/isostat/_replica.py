"""The client's copy of a document, from which it is reopened.

The server stores nothing, so after a crash the first client back reopens a shared document, from a copy that may be
behind. Each change therefore bears a stamp, its author and a rising number, and the server applies no stamp twice.
Every client keeps the recent changes, and sends again those that the reopened document lacks.
"""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass

from .types import Body, Constraint, Coupling, Design, DesignChanged, Edit

# The server knows only so many authors, and would apply again a change whose author it has forgotten.
_MOST_AUTHORS = 4096
_REMEMBERED_CHANGES = _MOST_AUTHORS // 2


@dataclass(frozen=True)
class Change:
    author: str
    sequence: int
    after: int
    """The number of the same author's change before it."""
    edits: list[Edit]
    design: Design | None


class Replica:
    """Follows `design/changed`, which the server also sends for our own stamped edits, before it replies."""

    def __init__(self, *, shared: bool) -> None:
        self.shared = shared
        self.revision = 0
        self.ended = False
        """Whether a watched document has been closed. The next change brings a new one, at any revision."""
        self.stamps: dict[str, int] = {}
        self.history: OrderedDict[tuple[str, int], Change] = OrderedDict()
        self.forgotten: dict[str, int] = {}
        """For each author, the last change that has left `history`."""
        self._header: Design
        self._bodies: dict[str, Body] = {}
        self._constraints: dict[str, Constraint] = {}
        self._couplings: dict[str, Coupling] = {}
        self._drives: dict[str, Coupling] = {}

    def reset(self, design: Design, revision: int, stamps: dict[str, int]) -> None:
        self._take(design)
        self.revision, self.ended = revision, False
        # Authors stay in the order of their last change, after those whose last change we have not seen.
        seen = {author: stamps[author] for author in self.stamps if author in stamps}
        self.stamps = {author: stamps[author] for author in stamps if author not in seen} | seen

    def design(self) -> Design:
        design = self._header.copy()
        design["bodies"] = list(self._bodies.values())
        design["constraints"] = list(self._constraints.values())
        if self._couplings:
            design["couplings"] = list(self._couplings.values())
        if self._drives:
            design["drives"] = list(self._drives.values())
        return design

    def follow(self, changed: DesignChanged | None) -> None:
        """`None` stands for `design/closed`."""
        if changed is None:
            self.ended = True
            return
        design = changed.get("design")
        if stamp := changed.get("stamp"):
            author, sequence = stamp["author"], stamp["sequence"]
            self._remember(Change(author, sequence, self.stamps.get(author, 0), changed["edits"], design))
        if changed["revision"] <= self.revision and not self.ended:
            return  # it came before the design that we were given
        self.revision, self.ended = changed["revision"], False
        if design is not None:
            self._take(design)
        for edit in changed["edits"]:
            self._apply(edit)

    def _remember(self, change: Change) -> None:
        self.stamps[change.author] = max(change.sequence, self.stamps.pop(change.author, 0))
        if len(self.stamps) > _MOST_AUTHORS:
            idlest = next(iter(self.stamps))
            del self.stamps[idlest]
            self.forgotten.pop(idlest, None)
        if self.shared:
            self.history.setdefault((change.author, change.sequence), change)
        if len(self.history) > _REMEMBERED_CHANGES:
            (author, sequence), _ = self.history.popitem(last=False)
            self.forgotten[author] = sequence

    def _take(self, design: Design) -> None:
        self._header = design.copy()
        self._header["bodies"], self._header["constraints"] = [], []
        self._bodies = {body["id"]: body for body in design["bodies"]}
        self._constraints = {constraint["id"]: constraint for constraint in design["constraints"]}
        self._couplings = {coupling["id"]: coupling for coupling in self._header.pop("couplings", [])}
        self._drives = {drive["id"]: drive for drive in self._header.pop("drives", [])}

    def _apply(self, edit: Edit) -> None:
        # A dict keeps an updated item in its place and puts a new one last, as document order does.
        if edit["op"] == "addBody" or edit["op"] == "updateBody":
            self._bodies[edit["body"]["id"]] = edit["body"]
        elif edit["op"] == "addConstraint" or edit["op"] == "updateConstraint":
            self._constraints[edit["constraint"]["id"]] = edit["constraint"]
        elif edit["op"] == "addCoupling" or edit["op"] == "updateCoupling":
            self._couplings[edit["coupling"]["id"]] = edit["coupling"]
        elif edit["op"] == "addDrive" or edit["op"] == "updateDrive":
            self._drives[edit["drive"]["id"]] = edit["drive"]
        elif edit["op"] == "removeCoupling":
            del self._couplings[edit["id"]]
        elif edit["op"] == "removeDrive":
            del self._drives[edit["id"]]
        elif edit["op"] == "removeConstraint":
            del self._constraints[edit["id"]]
        elif edit["op"] == "removeBody":
            gone = edit["id"]
            del self._bodies[gone]
            self._constraints = {id: kept for id, kept in self._constraints.items() if gone not in kept["bodies"]}
        else:
            raise ValueError(f"this client is too old for the edit {edit['op']!r}")
