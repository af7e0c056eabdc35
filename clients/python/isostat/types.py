"""The protocol's types. Written by scripts/generate-types from protocol/openrpc.json: do not edit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from typing_extensions import NotRequired


class Note(TypedDict):
    """A remark on how a design differs from the file that it was read from."""

    bodies: NotRequired[list[str]]
    """The bodies that it concerns."""
    constraints: NotRequired[list[str]]
    """The constraints that it concerns."""
    id: str
    """Unique in its list."""
    message: str
    """The remark, for people."""


Coordinates: TypeAlias = list[float]
"""A point or a direction, with as many numbers as the design has dimensions."""


class Quaternion(TypedDict):
    """A rotation. It need not have length 1."""

    w: float
    x: float
    y: float
    z: float


class Pose(TypedDict):
    """Where a body stands."""

    angle: NotRequired[float | None]
    """Its rotation in degrees, in 2D."""
    position: NotRequired[Coordinates | None]
    """The body's origin in the world."""
    quaternion: NotRequired[Quaternion | None]
    """Its rotation, in 3D."""


class Body(TypedDict):
    """A rigid part."""

    grounded: NotRequired[bool]
    """Whether the body is held where it stands."""
    id: str
    """Unique among the bodies."""
    intended: NotRequired[bool]
    """Whether it is meant to spin or float, so that this draws no warning."""
    label: NotRequired[str | None]
    """The name to use in messages, in place of the id."""
    meta: NotRequired[Any]
    """The client's own data, kept and never read."""
    pose: NotRequired[Pose | None]
    """Takes the body's coordinates to the world's. The default is the identity."""


class Element(TypedDict):
    """A point, a line, a plane or a joint's frame, in its body's coordinates. A kind ignores what it does not
    need."""

    direction: NotRequired[Coordinates | None]
    """A line's direction, a plane's normal or a joint's axis, of any length but zero."""
    normal: NotRequired[Coordinates | None]
    """In place of `direction`. It tells a word such as `coincident` that the element is a plane."""
    point: NotRequired[Coordinates | None]
    """The point, or any point of the line or plane."""
    radius: NotRequired[float | None]
    """For `tangent`: it makes a point a sphere and a line a cylinder. It is negative for a hollow one."""
    reference: NotRequired[Coordinates | None]
    """A direction across `direction`, which fixes the turn about it."""
    width: NotRequired[float | None]
    """For `width`: how far the other face of the tab or slot is from this one, along the normal."""


Kind: TypeAlias = Literal[
    "fixed",
    "revolute",
    "slider",
    "cylindrical",
    "ball",
    "planar",
    "universal",
    "screw",
    "pin-slot",
    "gear",
    "rack",
    "point-point-coincidence",
    "point-point-distance",
    "point-line-coincidence",
    "point-line-distance",
    "point-plane-coincidence",
    "point-plane-distance",
    "line-line-coincidence",
    "line-line-distance",
    "line-line-parallel",
    "line-line-perpendicular",
    "line-line-angle",
    "line-plane-coincidence",
    "line-plane-distance",
    "line-plane-parallel",
    "line-plane-perpendicular",
    "line-plane-angle",
    "plane-plane-coincidence",
    "plane-plane-distance",
    "plane-plane-parallel",
    "plane-plane-perpendicular",
    "plane-plane-angle",
    "angular",
    "blind",
    "coincident",
    "distance",
    "parallel",
    "perpendicular",
    "angle",
    "concentric",
    "tangent",
    "width",
    "lock",
    "weld",
    "hinge",
    "prismatic",
    "spherical",
]
"""A joint, a mate named by its pair and its relation, or a CAD program's word for one."""


class Travel(TypedDict):
    """How far a joint may go. Equal limits lock the coordinate."""

    slide: NotRequired[list[float] | None]
    """The low and the high limit, as lengths."""
    turn: NotRequired[list[float] | None]
    """The low and the high limit, in degrees."""


Sense: TypeAlias = Literal["aligned", "opposed"]
"""Which way two parallel directions point."""


Side: TypeAlias = Literal["front", "back"]
"""The side of a plane on which a distance is taken."""


class Constraint(TypedDict):
    """A mate or a joint between two bodies."""

    bodies: list[str]
    """The ids of two different bodies."""
    clearance: NotRequired[float | None]
    """How far it may stay open, as a length, in place of the design's `clearance` or `tolerance`."""
    geometry: NotRequired[list[Element] | None]
    """An element on each body, in that body's coordinates. Without it the constraint can only be counted, but for
    `fixed`, which then holds the bodies as they stand."""
    id: str
    """Unique among the constraints, couplings and drives."""
    intended: NotRequired[bool]
    """Whether it is meant to repeat others, so that this draws no warning. A conflict still does."""
    kind: Kind
    """What it holds."""
    label: NotRequired[str | None]
    """The name to use in messages, in place of the id."""
    limits: NotRequired[Travel | None]
    """How far it may turn and slide."""
    meta: NotRequired[Any]
    """The client's own data, kept and never read."""
    row: NotRequired[list[float] | None]
    """For `angular` and `blind`: the row's a+b numbers in world coordinates, rotation first."""
    sense: NotRequired[Sense | None]
    """Which way the directions that it holds parallel point. Without it, either will do."""
    side: NotRequired[Side | None]
    """For a distance from a plane, the side of that plane; of the first, if both are planes."""
    suppressed: NotRequired[bool]
    """Whether it keeps its place and does nothing."""
    value: NotRequired[float | None]
    """A distance or an angle in degrees, without which what stands is held. For a screw its advance per turn, for
    gears the second's radius over the first's, and for a rack its pinion's pitch radius."""


Coordinate: TypeAlias = Literal["turn", "slide"]
"""What a joint with an axis can do."""


class CouplingTerm(TypedDict):
    """A multiple of one joint's coordinate."""

    coordinate: Coordinate
    """Which of its coordinates."""
    factor: NotRequired[float]
    """What the coordinate is multiplied by. The default is 1."""
    joint: str
    """The id of a constraint that has this coordinate."""


class Coupling(TypedDict):
    """A sum of joint coordinates. Among the `couplings` it is held as it stands, and among the `drives` a motor
    moves it."""

    id: str
    """Unique among the constraints, couplings and drives."""
    intended: NotRequired[bool]
    """Whether it is meant to repeat others, so that this draws no warning."""
    label: NotRequired[str | None]
    """The name to use in messages, in place of the id."""
    meta: NotRequired[Any]
    """The client's own data, kept and never read."""
    suppressed: NotRequired[bool]
    """Whether it keeps its place and does nothing. It also does nothing while one of its joints is suppressed."""
    terms: list[CouplingTerm]
    """What is summed."""


Unit: TypeAlias = Literal["mm", "cm", "m", "in"]
"""The unit of a design's lengths."""


Design = TypedDict(
    "Design",
    {
        "$schema": "NotRequired[str | None]",
        "assumed": "NotRequired[list[Note]]",
        "bodies": "list[Body]",
        "clearance": "NotRequired[float | None]",
        "constraints": "list[Constraint]",
        "couplings": "NotRequired[list[Coupling]]",
        "description": "NotRequired[str | None]",
        "dimension": "NotRequired[int | None]",
        "drives": "NotRequired[list[Coupling]]",
        "frame": "NotRequired[list[int] | None]",
        "notModelled": "NotRequired[list[Note]]",
        "tolerance": "NotRequired[float | None]",
        "unit": "NotRequired[Unit | None]",
        "version": "int",
    },
)
"""Rigid bodies and the mates and joints between them."""


class EditAddBody(TypedDict):
    """Adds a body."""

    body: Body
    """The new body."""
    op: Literal["addBody"]


class EditUpdateBody(TypedDict):
    """Replaces the body of the same id."""

    body: Body
    """The whole body as it is to be."""
    op: Literal["updateBody"]


class EditRemoveBody(TypedDict):
    """Removes a body with its constraints."""

    id: str
    """The body's id."""
    op: Literal["removeBody"]


class EditAddConstraint(TypedDict):
    """Adds a constraint."""

    constraint: Constraint
    """The new constraint."""
    op: Literal["addConstraint"]


class EditUpdateConstraint(TypedDict):
    """Replaces the constraint of the same id."""

    constraint: Constraint
    """The whole constraint as it is to be."""
    op: Literal["updateConstraint"]


class EditRemoveConstraint(TypedDict):
    """Removes a constraint."""

    id: str
    """The constraint's id."""
    op: Literal["removeConstraint"]


class EditAddCoupling(TypedDict):
    """Adds a coupling."""

    coupling: Coupling
    """The new coupling."""
    op: Literal["addCoupling"]


class EditUpdateCoupling(TypedDict):
    """Replaces the coupling of the same id."""

    coupling: Coupling
    """The whole coupling as it is to be."""
    op: Literal["updateCoupling"]


class EditRemoveCoupling(TypedDict):
    """Removes a coupling."""

    id: str
    """The coupling's id."""
    op: Literal["removeCoupling"]


class EditAddDrive(TypedDict):
    """Adds a drive."""

    drive: Coupling
    """The new drive."""
    op: Literal["addDrive"]


class EditUpdateDrive(TypedDict):
    """Replaces the drive of the same id."""

    drive: Coupling
    """The whole drive as it is to be."""
    op: Literal["updateDrive"]


class EditRemoveDrive(TypedDict):
    """Removes a drive."""

    id: str
    """The drive's id."""
    op: Literal["removeDrive"]


Edit: TypeAlias = (
    EditAddBody
    | EditUpdateBody
    | EditRemoveBody
    | EditAddConstraint
    | EditUpdateConstraint
    | EditRemoveConstraint
    | EditAddCoupling
    | EditUpdateCoupling
    | EditRemoveCoupling
    | EditAddDrive
    | EditUpdateDrive
    | EditRemoveDrive
)
"""One change to a design. An added item goes last, and an updated one keeps its place."""


class File(TypedDict):
    """The contents of a file, in any format that isostat reads. The server opens no file itself."""

    base64: NotRequired[str | None]
    """The bytes of any file, in Base64."""
    name: str
    """What it is called. The format is told by the contents."""
    text: NotRequired[str | None]
    """The contents of a text file. Give this or `base64`."""


class ErrorData(TypedDict):
    """What an error says beside its code and message."""

    column: NotRequired[int | None]
    """The column in that line, in characters from 1."""
    line: NotRequired[int | None]
    """The line of a `file` where the fault lies, from 1."""
    path: NotRequired[list[Any] | None]
    """The same, as keys and indices."""
    place: NotRequired[str | None]
    """Where in the params the fault lies, such as `edits[3].constraint.kind`."""
    revision: NotRequired[int | None]
    """The document's revision, when `ifRevision` was another."""


Sparsity: TypeAlias = Literal["tight", "sparse", "dependent-spanning", "dependent"]
"""The four outcomes of counting."""


class Count(TypedDict):
    """What counting alone says of a design: its figures for geometry in general position."""

    dof: int
    """The degrees of freedom, at least."""
    rank: int
    """How many conditions are independent, at most."""
    sparsity: Sparsity
    """Whether anything moves, and whether anything repeats."""


class Edited(TypedDict):
    """A document just after a change."""

    generic: Count
    """The count of its constraints, for geometry in general position."""
    revision: int
    """Its revision."""


OpenResult: TypeAlias = Edited


class Joined(TypedDict):
    """A shared document as it stands."""

    design: Design
    """Its design."""
    revision: int
    """Its revision. Each `design/changed` goes on from here."""
    stamps: dict[str, int]
    """The last `sequence` of each author of stamped edits."""


JoinResult: TypeAlias = Joined


Empty: TypeAlias = dict[str, Any]
"""An object with no keys."""


CloseResult: TypeAlias = Empty


class ConstraintAdded(TypedDict):
    """A document just after a constraint was added."""

    circuit: list[str]
    """The other constraints in the circuits of those rows."""
    generic: Count
    """The count of its constraints, for geometry in general position."""
    redundant: int
    """How many of the constraint's rows are redundant, for geometry in general position."""
    repeated: NotRequired[bool]
    """Whether the call's stamp had been passed. Nothing was then added, and `redundant` and `circuit` say nothing."""
    revision: int
    """Its revision."""


AddConstraintResult: TypeAlias = ConstraintAdded


RemoveConstraintResult: TypeAlias = Edited


EditResult: TypeAlias = Edited


ReplaceResult: TypeAlias = Edited


Effect: TypeAlias = Literal["needed", "partly-redundant", "redundant", "conflicting", "unsolved", "suppressed"]
"""What a constraint does."""


class Miss(TypedDict):
    """A shortfall. A part that is within the tolerance is zero."""

    degrees: float
    """In degrees."""
    length: float
    """In the design's unit of length."""


State: TypeAlias = Literal["assembled", "settled", "unsolved", "conflicting"]
"""How the poses given meet the constraints. A design's state is the last, in this order, of its blocks'
states."""


class ProbeAtRevision(TypedDict):
    """What adding a constraint would do."""

    circuit: list[str]
    """The constraints that it would repeat or conflict with."""
    conditions: int
    """How many conditions it has."""
    effect: Effect
    """In a word."""
    generic: Count
    """The count of the whole design with it."""
    message: str
    """In a sentence."""
    miss: NotRequired[Miss | None]
    """For a conflict: how far it would be from holding, at best."""
    removes: int
    """How many degrees of freedom it would remove."""
    repeated: int
    """How many of its conditions would repeat."""
    revision: int
    """The revision of the document that was read."""
    state: State | None
    """How the poses would meet the constraints of its loop; null if it could only be counted."""


ProbeResult: TypeAlias = ProbeAtRevision


Code: TypeAlias = Literal[
    "analysis-failed",
    "conflict",
    "unsolved",
    "turned-over",
    "binding",
    "floating",
    "locked-train",
    "over-defined",
    "redundant-coupling",
    "surplus-drive",
    "near-singular",
    "not-modelled",
    "undriven",
    "assumed",
    "generic-only",
    "shaky",
    "dead-point",
    "special-position",
    "contextually-rigid",
    "partly-redundant",
]
"""The sort of a finding. A report lists its diagnostics in this order."""


Needs: TypeAlias = Literal["alignment", "length"]
"""What a redundancy asks of the real parts."""


MarkRole: TypeAlias = Literal["given", "constructed", "common", "motion"]
"""What a point or a line is to a reading."""


class ReadingLine(TypedDict):
    """A line of a reading."""

    constraints: list[str]
    """The ids of the constraints that it is built from."""
    direction: list[float]
    """Of length 1."""
    point: list[float]
    """One of its points."""
    role: MarkRole
    """What it is to the reading."""


Pattern: TypeAlias = Literal[
    "coincidence",
    "construction",
    "flat-pencil",
    "two-pencils",
    "regulus",
    "plane-or-point",
    "two-transversals",
    "transversal-and-plane",
    "congruence",
    "transversal",
    "parallel-to-plane",
    "complex",
    "none",
]
"""What the points and lines of a special position do."""


class ReadingPoint(TypedDict):
    """A point of a reading."""

    constraints: list[str]
    """The ids of the constraints that it is built from."""
    label: NotRequired[str | None]
    """What the message calls it, such as 'P1'."""
    point: list[float]
    """Where it is."""
    role: MarkRole
    """What it is to the reading."""


class Reading(TypedDict):
    """The points and lines that show why a position is special. In 2D too they have three coordinates."""

    body: str
    """The id of the body in whose coordinates they are given, so that they follow it wherever it is placed."""
    lines: list[ReadingLine]
    """They have no ends."""
    pattern: Pattern
    """What they do."""
    points: list[ReadingPoint]
    """Those at infinity are left out."""


Reason: TypeAlias = Literal["parallel", "collinear", "concurrent", "coplanar", "perpendicular", "other"]
"""The coincidence behind a special position."""


Severity: TypeAlias = Literal["error", "warning", "info"]
"""How much a finding matters. The worst sorts first."""


class Diagnostic(TypedDict):
    """One finding in words, with the constraints and bodies that it concerns."""

    bodies: list[str]
    """The ids of the bodies concerned."""
    code: Code
    """The sort of finding."""
    constraints: list[str]
    """The ids of the constraints, couplings and drives concerned. For a redundancy the first is the one that
    repeats the rest."""
    culprits: NotRequired[list[str] | None]
    """For a conflict: each constraint whose removal alone ends it, the likeliest first."""
    distance: NotRequired[float | None]
    """For a special position that is near: how near, relative to the size of the loop."""
    id: str
    """Unique in its report, and the same after edits that leave the finding standing."""
    message: str
    """The finding, for people."""
    miss: NotRequired[Miss | None]
    """For a conflict: how far the constraint that is left out is from holding, at best, while the others hold."""
    needs: NotRequired[Needs | None]
    """For a redundancy at the actual geometry: what must be made to match for the parts to assemble."""
    reading: NotRequired[Reading | None]
    """For the same: the points and lines that show it, unless it is just that axes are parallel or in line."""
    reason: NotRequired[Reason | None]
    """For a special position, or one that is near: the coincidence behind it."""
    repeated: NotRequired[int | None]
    """For a redundancy: how many conditions of the first constraint repeat."""
    severity: Severity
    """How much it matters."""
    truncated: NotRequired[bool]
    """Whether a list was cut short. Explaining a constraint gives the whole."""


class Redundant(TypedDict):
    """A constraint with conditions that earlier ones imply."""

    constraint: str
    """Its id."""
    rows: int
    """How many of its conditions repeat."""


class Rigid(TypedDict):
    """Bodies with no relative motion."""

    bodies: list[str]
    """Their ids."""
    contextual: bool
    """Whether the constraints among them would not hold them alone."""


class Generic(TypedDict):
    """The figures for geometry in general position, from the pebble game."""

    angular: list[list[str]]
    """The maximal groups of two or more bodies with no relative rotation."""
    dof: int
    """The degrees of freedom, at least."""
    rank: int
    """How many conditions are independent, at most. Each coupling counts as one, while its loops have a freedom
    left."""
    redundant: list[Redundant]
    """The constraints with conditions that earlier ones imply."""
    rigid: list[Rigid]
    """The maximal groups of two or more bodies with no relative motion."""
    sparsity: Sparsity
    """Whether anything moves, and whether anything repeats."""


class Actuation(TypedDict):
    """How the drives of a design meet its freedoms."""

    driven: int
    """How many freedoms the drives move."""
    surplus: int
    """How many drives move no freedom of their own."""
    undriven: int
    """How many freedoms are left while every drive is held."""


class SettledPose(TypedDict):
    """Where a body would stand once the constraints are met."""

    body: str
    """Its id."""
    pose: Pose
    """Its new pose."""


class Placed(TypedDict):
    """The figures at the actual geometry."""

    actuation: NotRequired[Actuation | None]
    """What the drives move. Absent if there are none, or all are suppressed."""
    angular: list[list[str]]
    """The maximal groups of two or more bodies with no relative rotation."""
    conflicts: list[list[str]]
    """Minimal sets of constraints that cannot all hold: at least one for each fault."""
    dof: int
    """The degrees of freedom."""
    finiteDof: int | None
    """The freedoms of a real motion from this pose, the most on any branch; null if a bounded effort did not
    settle it."""
    leftOut: NotRequired[list[str]]
    """The constraints that the other figures leave out: each fault's likeliest culprit, or else the fewest that
    end it."""
    poses: NotRequired[list[SettledPose]]
    """The poses that the figures are for, of the bodies that had to move to meet the constraints."""
    rank: int
    """How many conditions are independent."""
    redundant: list[Redundant]
    """The constraints with conditions that earlier ones imply."""
    redundantCouplings: NotRequired[list[str] | None]
    """The couplings that the constraints and the earlier couplings imply. Absent if the design has no couplings."""
    removable: list[str]
    """The constraints that could each go alone without freeing anything."""
    rigid: list[Rigid]
    """The maximal groups of two or more bodies with no relative motion."""
    state: State
    """How the poses given meet the constraints."""


class ReportAtRevision(TypedDict):
    """What can move in a design, what repeats or conflicts, and why. Every list is in document order."""

    diagnostics: list[Diagnostic]
    """The findings in words, worst first. They follow `placed` where there is one."""
    dof: int
    """The degrees of freedom: `placed.dof` if there is one, else `generic.dof`."""
    generic: Generic
    """The figures for geometry in general position."""
    placed: Placed | None
    """The figures at the actual geometry; null if a constraint has none, or if only the count was asked for."""
    revision: int
    """The revision of the document that was read."""
    summary: str
    """The verdict in one line, for a status bar."""


ReportResult: TypeAlias = ReportAtRevision


class ExportedAtRevision(TypedDict):
    design: Design
    """The design."""
    revision: int
    """The revision of the document that was read."""


ExportResult: TypeAlias = ExportedAtRevision


RowId: TypeAlias = list[str | int]
"""One condition of a constraint: the constraint's id, and an index that counts its angular rows first."""


Circuit = TypedDict("Circuit", {"row": "RowId", "with": "list[RowId]"})
"""A minimal dependent set of rows."""


class CircuitsAtRevision(TypedDict):
    """The circuits of a design in general position."""

    circuits: list[Circuit]
    """One for each rejected row, in document order."""
    revision: int
    """The revision of the document that was read."""


CircuitsResult: TypeAlias = CircuitsAtRevision


GraphKind: TypeAlias = Literal["rigid-block", "quotient", "angular", "contextual", "improper"]
"""How a factor graph comes about."""


class FactorGraph(TypedDict):
    """Rows that support a factor, though not always an irreducible one."""

    kind: GraphKind
    """How it comes about."""
    proper: bool
    """Whether its factor is the pure condition of a graph."""
    rows: list[RowId]
    """In document order."""


class Bracket(TypedDict):
    """The determinant of some coordinates of as many rows."""

    coordinates: list[int]
    """Which coordinates, counted from 1 with rotation first."""
    rows: list[int]
    """Indices into the `rows` of the factor, ascending."""


class Term(TypedDict):
    """A product of brackets: what one fan contributes."""

    brackets: list[Bracket]
    """Each row is in one of them."""
    coefficient: int
    """What the product is multiplied by."""


Holds: TypeAlias = Literal["rotation", "translation", "both"]
"""The freedoms that a factor takes away."""


class Trees(TypedDict):
    """One tree decomposition."""

    monomial: str
    """The product of that coordinate of each row, such as `a_1 b_2 c_3 d_4`."""
    sign: int
    """1 or -1."""
    trees: list[list[int]]
    """For each coordinate, the rows of its tree, as indices into `rows`."""


Unmeasured: TypeAlias = Literal["no-geometry", "not-assembled", "too-large"]
"""Why a factor has no distance."""


Relation: TypeAlias = Literal["never", "always", "parallel", "perpendicular", "collinear", "concurrent", "coplanar"]
"""The sort of coincidence at which a factor is zero."""


class Vanishing(TypedDict):
    """The geometry at which a factor is zero."""

    description: str
    """The coincidence in words, such as 'l1 parallel to l2'."""
    relation: Relation
    """The sort of coincidence."""


class Factor(TypedDict):
    """An irreducible factor: rows that can only be solved together."""

    after: list[int]
    """The factors that must be solved first, as indices into `factors`, less those that one of them waits for.
    When this factor vanishes, the dependency lies within it and all that it waits for."""
    braced: bool
    """Whether a rejected row depends on it, and so may keep the rank up where it vanishes."""
    cause: NotRequired[str | None]
    """If the design gives way there, or nearly: why, at its actual geometry and for people."""
    distance: float | None
    """How far it is from vanishing at the design's geometry, in any unit: roughly the angle in radians that is
    left."""
    fans: list[Term] | None
    """The terms of `polynomial`."""
    holds: Holds
    """Which coordinates of its rows it has."""
    polynomial: str | None
    """The sum over its fans, such as `[a b c][d e f] - [a b d][c e f]`. A row is its constraint's id, and `.index`
    if that has several. A bracket followed by `_(2,3)` has those coordinates only."""
    reading: NotRequired[Reading | None]
    """The points and lines of that cause."""
    rows: list[RowId]
    """Its rows, in document order."""
    stage: int
    """0 if it waits for no factor, and otherwise one more than the highest stage in `after`."""
    tooLarge: NotRequired[str | None]
    """Says so when `fans` or `trees` was too large to give."""
    trees: NotRequired[list[Trees] | None]
    """The sum over its tree decompositions, when that was asked for."""
    unmeasured: NotRequired[Unmeasured | None]
    """Why there is no `distance`."""
    vanishes: Vanishing | None
    """The geometry at which it vanishes, where that has a plain reading."""


class Expansion(TypedDict):
    """A determinant, written out up to sign."""

    fans: list[Term] | None
    """The terms of `polynomial`."""
    polynomial: str | None
    """The sum over its fans, such as `[a b c][d e f] - [a b d][c e f]`. A row is its constraint's id, and `.index`
    if that has several. A bracket followed by `_(2,3)` has those coordinates only."""
    rows: list[RowId]
    """Its rows, in document order."""
    tooLarge: NotRequired[str | None]
    """Says so when `fans` or `trees` was too large to give."""
    trees: NotRequired[list[Trees] | None]
    """The sum over its tree decompositions, when that was asked for."""


class FactorsAtRevision(TypedDict):
    """The pure condition of a design: the polynomial in its rows' coordinates that is zero at its special
    positions."""

    factorGraphs: list[FactorGraph]
    """The coarser factor graphs of the published algorithms, in document order. Only a tight design has them."""
    factors: list[Factor]
    """The irreducible factors, in an order in which they can be solved: by stage, and then in document order."""
    pureCondition: str
    """The product of the factors, up to sign. One of several terms is written `F1`, `F2`, … by its place in
    `factors`."""
    revision: int
    """The revision of the document that was read."""
    sparsity: Sparsity
    """The outcome of counting. Rejected rows, and rows that hold nothing still, are in no factor."""
    whole: NotRequired[Expansion | None]
    """The pure condition multiplied out. Only a tight design has it, and only when `trees` was asked for."""


FactorsResult: TypeAlias = FactorsAtRevision


Colour: TypeAlias = Literal["aqua", "tan"]
"""The two kinds of pebble."""


CoveredRow = TypedDict("CoveredRow", {"colour": "Colour", "from": "int", "row": "RowId", "to": "int", "tree": "int"})
"""An accepted row, and the pebble on it."""


class FreePebbles(TypedDict):
    """Pebbles that cover no row."""

    angular: int
    """Aqua ones, which can cover any row."""
    blind: int
    """Tan ones, which can cover only a blind row."""


class PebbleVertex(TypedDict):
    """A vertex of the pebble game."""

    bodies: list[str]
    """The ids of its bodies."""
    free: FreePebbles
    """The pebbles that are still on it."""


class PebblesAtRevision(TypedDict):
    """The accepted rows as a+b forests, of which the last b hold no angular row. That proves them independent."""

    frame: list[int]
    """`[a, b]`: how many aqua and how many tan pebbles each vertex starts with."""
    rejected: list[RowId]
    """The rows that depend on earlier ones."""
    revision: int
    """The revision of the document that was read."""
    rows: list[CoveredRow]
    """The accepted rows, in document order."""
    trees: list[list[RowId]]
    """The rows of each forest: a aqua ones, then b tan ones."""
    vertices: list[PebbleVertex]
    """In the order of their first body. All grounded bodies are one."""


PebblesResult: TypeAlias = PebblesAtRevision


class ExtractionAtRevision(TypedDict):
    """As many independent rows as there can be in general position, of the greatest total weight."""

    rejected: list[RowId]
    """The others."""
    revision: int
    """The revision of the document that was read."""
    rows: list[RowId]
    """The rows kept, in document order. Of two that weigh the same, the earlier is preferred."""
    weight: float
    """The total weight of the rows kept."""


ExtractResult: TypeAlias = ExtractionAtRevision


Action: TypeAlias = Literal["remove", "weaken", "correct", "mate"]
"""A sort of fix."""


class Fix(TypedDict):
    """One thing that could be done."""

    action: Action
    """What sort of change it is."""
    description: str
    """What to do and what comes of it, for people."""
    edits: list[Edit]
    """The edits that do it."""
    repeated: int
    """How many conditions would then repeat in the same loops."""


Measured: TypeAlias = Literal["place", "tilt", "distance", "angle"]
"""A sort of dimension."""


class MustMatch(TypedDict):
    """A dimension of the real parts on which it depends whether a redundancy assembles."""

    body: NotRequired[str | None]
    """The part that the feature is on. A value has none."""
    constraint: str
    """The constraint whose feature or value it is."""
    datum: NotRequired[str | None]
    """The constraint whose feature on the same part it is measured from, if there is one."""
    description: str
    """What it is, for people."""
    direction: NotRequired[list[float] | None]
    """In the world: the way along which a place matters, or the axis about which a tilt does."""
    measure: Measured
    """What sort of dimension it is."""
    share: Miss
    """Its share of the misfit: what the redundant constraint misses by, for an error of one length or one degree."""


class ExplanationAtRevisionConstraint(TypedDict):
    """What a constraint does, and the choices."""

    subject: Literal["constraint"]
    circuit: list[str]
    """All the other constraints that it repeats, is repeated by or conflicts with, in document order."""
    conditions: int
    """How many conditions it has."""
    effect: Effect
    """In a word."""
    fixes: list[Fix]
    """Alternatives, each of which has been tried. None is ever applied unasked."""
    id: str
    """The constraint's id."""
    message: str
    """In a sentence or two."""
    miss: NotRequired[Miss | None]
    """For a conflict: how far it is from holding if it is a culprit, and else how far the likeliest culprit is."""
    mustMatch: NotRequired[list[MustMatch]]
    """For a redundancy: the dimensions that the real parts must meet, each with its share of the misfit."""
    repeated: int
    """How many of them earlier constraints imply; or, if those imply none, how many later ones do."""
    truncated: bool
    """Whether the search for fixes was cut short, so that there may be more."""
    revision: int
    """The revision of the document that was read."""


FreedomKind: TypeAlias = Literal["turn", "slide", "screw"]
"""The kinds of freedom."""


class Freedom(TypedDict):
    """A turn, a slide or a screw motion."""

    description: str
    """For people, such as 'slides along X'."""
    direction: list[float]
    """The axis or the way of the slide, of length 1."""
    kind: FreedomKind
    """Which of these."""
    lead: NotRequired[float | None]
    """A screw's advance per turn, positive for right-handed."""
    point: NotRequired[list[float] | None]
    """A point of the axis, but for a slide."""


class Neighbour(TypedDict):
    """A body's freedoms relative to another."""

    body: str
    """The other body's id."""
    dof: int
    """How many there are."""
    freedoms: list[Freedom]
    """What they are."""


Status: TypeAlias = Literal["grounded", "reference", "fixed", "spins", "moves", "floating"]
"""How free a body is."""


class BodyMotion(TypedDict):
    """How one body can move."""

    base: str | None
    """The body that carries it; null for the ground, or for nothing."""
    dof: int
    """Its degrees of freedom relative to the ground or, where nothing is grounded, to the first body."""
    freedoms: list[Freedom]
    """Those freedoms, its own joints' first."""
    id: str
    """The body's id."""
    neighbours: list[Neighbour]
    """Its freedoms relative to each body that it shares a constraint with."""
    status: Status
    """In a word."""
    summary: str
    """In a sentence."""


class PartTravel(TypedDict):
    """How far a part goes."""

    amount: float
    """In whole turns, or as a length. It is negative only where the part goes exactly the other way from the
    input."""
    body: str
    """The body's id."""
    coordinate: Coordinate
    """Whether it turns, or only slides."""


class Gearing(TypedDict):
    """The ratios in one motion, as the parts stand and relative to its `base`."""

    description: str
    """For people."""
    input: PartTravel
    """The part that a drive moves, or else the one that leads. Its `amount` is 1."""
    outputs: list[PartTravel]
    """The other parts that move."""


class BodyTwist(TypedDict):
    """A body's velocity: its point p moves at `linear` + `angular` × p."""

    angular: list[float]
    """Its angular velocity, in radians."""
    body: str
    """The body's id."""
    linear: list[float]
    """The velocity of its point at the world's origin."""


class Motion(TypedDict):
    """One way in which the design can move."""

    base: str | None
    """The body that stays while the others of its loop move; null for the ground."""
    constraints: list[str]
    """The constraints whose bodies move relative to each other."""
    description: str
    """For people."""
    gearing: NotRequired[Gearing | None]
    """How far each part goes for one step of the input, if the motion passes through gears, screws or couplings."""
    instantaneous: bool
    """Whether the pose is singular, so that the motion may lock or branch as soon as it starts."""
    spin: bool
    """Whether one body turns, and no other need move."""
    twists: list[BodyTwist]
    """The bodies of the loop that move. Any other moves as its own `base` does."""


class ExplanationAtRevisionBody(TypedDict):
    """How a body can move."""

    subject: Literal["body"]
    bodies: list[BodyMotion]
    """Each body, in document order."""
    dof: int
    """The degrees of freedom of the whole design."""
    fixes: list[Fix]
    """Mates that would hold it, from features that already line up. Each has been probed."""
    fixesTruncated: bool
    """Whether the search for those was cut short, so that there may be more."""
    motions: list[Motion]
    """Independent motions, of which every other is a combination."""
    state: State
    """As in the report. The motions are those at the settled poses, without the constraints that it leaves out."""
    truncated: bool
    """Whether some loop has so many motions that not all are listed. The freedoms of the bodies are still whole."""
    revision: int
    """The revision of the document that was read."""


ExplanationAtRevision: TypeAlias = ExplanationAtRevisionConstraint | ExplanationAtRevisionBody
"""What there is to say of one constraint, coupling, drive or body."""


ExplainResult: TypeAlias = ExplanationAtRevision


class Change(TypedDict):
    """One step of a plan."""

    action: Action
    """What sort of change it is."""
    conditions: int
    """How many conditions it gives up."""
    description: str
    """What to do, for people."""
    id: str
    """The constraint or the coupling."""


class PlanAtRevision(TypedDict):
    """Changes that together leave nothing repeated. The document is not changed."""

    changes: list[Change]
    """In document order."""
    dof: int
    """The degrees of freedom, which the edits leave as they are."""
    edits: list[Edit]
    """One edit for each change, to be sent as one batch."""
    message: str
    """What the plan achieves, how it was checked, and what it leaves, for people."""
    repeated: int
    """How many would with the edits made."""
    repeatedBefore: int
    """How many conditions repeat now, apart from those that are intended."""
    revision: int
    """The revision of the document that was read."""


PlanResult: TypeAlias = PlanAtRevision


class MotionsAtRevision(TypedDict):
    """How a design can move, to first order. Coordinates are the world's, and in 2D too there are three of them."""

    bodies: list[BodyMotion]
    """Each body, in document order."""
    dof: int
    """The degrees of freedom of the whole design."""
    motions: list[Motion]
    """Independent motions, of which every other is a combination."""
    revision: int
    """The revision of the document that was read."""
    state: State
    """As in the report. The motions are those at the settled poses, without the constraints that it leaves out."""
    truncated: bool
    """Whether some loop has so many motions that not all are listed. The freedoms of the bodies are still whole."""


MotionsResult: TypeAlias = MotionsAtRevision


class SweepFrame(TypedDict):
    """The design at one place of a stroke."""

    at: float
    """The place."""
    poses: list[SettledPose]
    """The bodies that are not where the design has them."""


class Trace(TypedDict):
    """One coordinate of one joint through a stroke."""

    coordinate: Coordinate
    """Which of its coordinates."""
    joint: str
    """The joint's id."""
    values: list[float]
    """One for each frame, measured as its `limits` are."""


StopCause: TypeAlias = Literal["lock", "limit"]
"""What ends a stroke."""


class SweepStop(TypedDict):
    """An end of a stroke."""

    at: float
    """Where it is."""
    cause: StopCause
    """What it is."""
    constraints: list[str]
    """The joints that are at their limits, or the constraints and couplings that lock."""


class SweepAtRevision(TypedDict):
    """A stroke. Places are measured from where the parts stand: a turn in degrees, a slide as a length, a drive as
    its sum."""

    coordinate: Coordinate | None
    """The joint's coordinate; null for a drive."""
    frames: list[SweepFrame]
    """Evenly spaced, from end to end. There are none if no part of the range asked for can be reached."""
    id: str
    """The joint or drive that was moved."""
    joints: list[Trace]
    """The coordinates of the joints that move, up to 200."""
    message: str
    """In a sentence or two."""
    range: list[float] | None
    """How far it goes, low and high, within what was asked. Null if it goes round, or nothing stops it either way."""
    revision: int
    """The revision of the document that was read."""
    singular: list[float]
    """The places on the way where the constraints lose rank, so that the linkage may change branch or give way."""
    stops: list[SweepStop]
    """What ends the range, the low end first. An end with no stop is where the sweep was asked to end, or gave up."""


SweepResult: TypeAlias = SweepAtRevision


class DragAtRevision(TypedDict):
    """Where a drag ends. The document is not changed."""

    distance: float
    """How far that is from the target."""
    point: Coordinates
    """Where the point then is, in the world."""
    poses: list[SettledPose]
    """The bodies that are not where the design has them."""
    revision: int
    """The revision of the document that was read."""


DragResult: TypeAlias = DragAtRevision


class Report(TypedDict):
    """What can move in a design, what repeats or conflicts, and why. Every list is in document order."""

    diagnostics: list[Diagnostic]
    """The findings in words, worst first. They follow `placed` where there is one."""
    dof: int
    """The degrees of freedom: `placed.dof` if there is one, else `generic.dof`."""
    generic: Generic
    """The figures for geometry in general position."""
    placed: Placed | None
    """The figures at the actual geometry; null if a constraint has none, or if only the count was asked for."""
    summary: str
    """The verdict in one line, for a status bar."""


CheckResult: TypeAlias = Report


class SketchEdited(TypedDict):
    """A sketch just after a change."""

    revision: int
    """Its revision."""


SketchOpenResult: TypeAlias = SketchEdited


SketchConstraintKind: TypeAlias = Literal[
    "coincident",
    "point-on",
    "horizontal",
    "vertical",
    "parallel",
    "perpendicular",
    "tangent",
    "equal",
    "symmetric",
    "midpoint",
    "concentric",
    "align",
    "fix",
    "distance",
    "distance-x",
    "distance-y",
    "length",
    "radius",
    "diameter",
    "angle",
    "weight",
    "refraction",
]
"""What a constraint of a sketch says, and what it is `on`."""


class SketchConstraint(TypedDict):
    """A relation or a dimension of a sketch."""

    id: str
    """Unique among the constraints."""
    kind: SketchConstraintKind
    """What it says."""
    label: NotRequired[str | None]
    """The name to use in messages, in place of the id."""
    meta: NotRequired[Any]
    """The client's own data, kept and never read."""
    on: list[str]
    """Elements, their parts such as `base.start` and `hole.centre`, or `origin`, `x-axis` and `y-axis`."""
    reference: NotRequired[bool]
    """Whether the dimension only measures. It then needs no value."""
    suppressed: NotRequired[bool]
    """Whether it is switched off."""
    value: NotRequired[float | None]
    """The size of a dimension. An angle is in degrees, anticlockwise."""


SketchElementKind: TypeAlias = Literal[
    "point", "line", "circle", "arc", "ellipse", "ellipse-arc", "hyperbola-arc", "parabola-arc", "spline", "unknown"
]
"""What an element is, and so which keys it takes. Arcs of circles and ellipses run anticlockwise."""


class SketchElement(TypedDict):
    """A point or a curve of a sketch."""

    at: NotRequired[list[float] | None]
    """Where a point is."""
    centre: NotRequired[list[float] | None]
    """The centre of a circle, an ellipse or a hyperbola."""
    construction: NotRequired[bool]
    """Whether it is only an aid. It is drawn dashed, and its freedoms count like any other's."""
    degree: NotRequired[int | None]
    """The degree of a spline."""
    end: NotRequired[list[float] | None]
    """Where it ends."""
    external: NotRequired[bool]
    """Whether it is no part of the sketch and cannot move, as an edge of the solid that the sketch lies on."""
    focus: NotRequired[list[float] | None]
    """The focus of a parabola."""
    id: str
    """Unique among the elements. It has no full stop, and is not `origin`, `x-axis` or `y-axis`."""
    kind: SketchElementKind
    """What it is."""
    knots: NotRequired[list[float] | None]
    """Its distinct knots, ascending. The default is evenly spaced."""
    label: NotRequired[str | None]
    """The name to use in messages, in place of the id."""
    meta: NotRequired[Any]
    """The client's own data, kept and never read."""
    multiplicities: NotRequired[list[int] | None]
    """How often each knot counts. The default is once, but an open spline ends at its first and last poles."""
    periodic: NotRequired[bool]
    """Whether the spline closes smoothly on itself."""
    poles: NotRequired[list[list[float]] | None]
    """Its control points."""
    radius: NotRequired[float | None]
    """The radius of a circle, or half the minor axis of an ellipse or a hyperbola."""
    start: NotRequired[list[float] | None]
    """Where a line or an arc starts."""
    vertex: NotRequired[list[float] | None]
    """Where a conic crosses its major axis."""
    weights: NotRequired[list[float] | None]
    """One for each pole. Where they are given, each is a freedom."""


Sketch = TypedDict(
    "Sketch",
    {
        "$schema": "NotRequired[str | None]",
        "constraints": "list[SketchConstraint]",
        "description": "NotRequired[str | None]",
        "elements": "list[SketchElement]",
        "notModelled": "NotRequired[list[Note]]",
        "tolerance": "NotRequired[float | None]",
        "unit": "NotRequired[Unit | None]",
        "version": "int",
    },
)
"""Points and curves in a plane, and the relations and dimensions between them."""


class SketchJoined(TypedDict):
    """A shared sketch as it stands."""

    revision: int
    """Its revision. Each `sketch/changed` goes on from here."""
    sketch: Sketch
    """The sketch."""
    stamps: dict[str, int]
    """The last `sequence` of each author of stamped edits."""


SketchJoinResult: TypeAlias = SketchJoined


SketchCloseResult: TypeAlias = Empty


SketchEditResult: TypeAlias = SketchEdited


SketchReplaceResult: TypeAlias = SketchEdited


class SketchExportedAtRevision(TypedDict):
    revision: int
    """The revision of the document that was read."""
    sketch: Sketch
    """The sketch."""


SketchExportResult: TypeAlias = SketchExportedAtRevision


class Culprit(TypedDict):
    """A constraint whose removal alone ends a conflict."""

    id: str
    """The constraint's id."""
    needs: NotRequired[float | None]
    """For a dimension among the first few: a value at which it agrees with all the rest."""


class SketchDiagnostic(TypedDict):
    """One finding about a sketch."""

    code: Code
    """The sort of finding."""
    constraints: list[str]
    """The ids of the constraints concerned. The first is the one to look at."""
    culprits: NotRequired[list[Culprit]]
    """For a conflict: each constraint whose removal alone ends it, the likeliest first."""
    elements: list[str]
    """The ids of the elements that those are on."""
    id: str
    """Unique in its report, and the same after edits that leave the finding standing."""
    message: str
    """The finding, for people."""
    repeated: NotRequired[int | None]
    """For a redundancy: how many conditions of the first constraint repeat."""
    severity: Severity
    """How much it matters."""
    together: NotRequired[list[str]]
    """For a conflict with no culprit: constraints whose removal together ends it."""
    truncated: NotRequired[bool]
    """Whether a list was cut short, at 200 ids, or not worked out."""


class SketchFreedom(TypedDict):
    """One thing about an element that can change."""

    along: NotRequired[list[float] | None]
    """For a point with one: the unit direction in which it moves."""
    dof: int
    """In how many independent ways it changes: 1, or for a point 2."""
    part: str
    """A point such as `at`, `start`, `centre` or `pole2`; or `length`, `direction`, `radius` or a weight such as
    `weight2`."""


ElementState: TypeAlias = Literal["conflicting", "redundant", "free"]
"""The worst sorts first."""


class ElementVerdict(TypedDict):
    """The verdict on one element."""

    free: list[SketchFreedom]
    """Its points that can move, and its sizes that can change."""
    how: NotRequired[str | None]
    """The same in words, where there are any."""
    id: str
    """The element's id."""
    state: ElementState
    """The worst that is true of it."""


class Measurement(TypedDict):
    """What a reference dimension measures."""

    id: str
    """The dimension's id."""
    value: float
    """Its size where the constraints hold."""


SketchState: TypeAlias = Literal[
    "conflicting", "unsolved", "unchecked", "over-defined", "under-defined", "fully-defined"
]
"""The first of these that is true of a sketch."""


class SketchReportAtRevision(TypedDict):
    """The verdict on a sketch. Where there is a conflict, the figures leave out its likeliest culprit."""

    diagnostics: list[SketchDiagnostic]
    """The findings, the worst first."""
    dof: int
    """The degrees of freedom. Motion of the whole sketch counts."""
    elements: list[ElementVerdict]
    """The elements that are not simply defined, in document order."""
    genericDof: NotRequired[int | None]
    """For a sketch of points and distances alone: the freedoms that it would have in general position."""
    measured: list[Measurement]
    """What the reference dimensions measure."""
    moved: list[SketchElement]
    """The elements that have to move to meet the constraints, as they then stand."""
    revision: int
    """The revision of the document that was read."""
    state: SketchState
    """The verdict in one word."""
    summary: str
    """The verdict in one line, the worst news first."""


SketchReportResult: TypeAlias = SketchReportAtRevision


class SketchEditAddElement(TypedDict):
    """Adds an element."""

    element: SketchElement
    """The new element."""
    op: Literal["addElement"]


class SketchEditUpdateElement(TypedDict):
    """Replaces the element of the same id."""

    element: SketchElement
    """The whole element as it is to be."""
    op: Literal["updateElement"]


class SketchEditRemoveElement(TypedDict):
    """Removes an element with its constraints."""

    id: str
    """The element's id."""
    op: Literal["removeElement"]


class SketchEditAddConstraint(TypedDict):
    """Adds a constraint."""

    constraint: SketchConstraint
    """The new constraint."""
    op: Literal["addConstraint"]


class SketchEditUpdateConstraint(TypedDict):
    """Replaces the constraint of the same id."""

    constraint: SketchConstraint
    """The whole constraint as it is to be."""
    op: Literal["updateConstraint"]


class SketchEditRemoveConstraint(TypedDict):
    """Removes a constraint."""

    id: str
    """The constraint's id."""
    op: Literal["removeConstraint"]


SketchEdit: TypeAlias = (
    SketchEditAddElement
    | SketchEditUpdateElement
    | SketchEditRemoveElement
    | SketchEditAddConstraint
    | SketchEditUpdateConstraint
    | SketchEditRemoveConstraint
)
"""One change to a sketch. An added item goes last, and an updated one keeps its place."""


class SketchFix(TypedDict):
    """A way to end one finding."""

    diagnostic: str
    """The id of the diagnostic that it ends."""
    dof: int
    """Its degrees of freedom afterwards."""
    edits: list[SketchEdit]
    """The edits that do it."""
    summary: str
    """The summary of the sketch afterwards."""
    title: str
    """What to do, for people."""


class SketchAdviceAtRevision(TypedDict):
    """What could be done about a sketch. Each suggestion has been tried."""

    finish: list[SketchConstraint]
    """Constraints that together define the sketch fully as it stands, with none redundant. There are none if it is
    defined already, has a conflict or something left out, or has more than 200 freedoms, or if none were found."""
    fixes: list[SketchFix]
    """Ways to end the first ten conflicts and redundancies."""
    revision: int
    """The revision of the document that was read."""


SketchAdviceResult: TypeAlias = SketchAdviceAtRevision


SketchEffect: TypeAlias = Literal["conflicting", "unknown", "redundant", "defining"]
"""The first of these that is true of a constraint."""


class SketchProbeAtRevision(TypedDict):
    """What a constraint would do, if it were added."""

    diagnostics: list[SketchDiagnostic]
    """The findings that would be new."""
    dof: int
    """The degrees of freedom that the sketch would have."""
    effect: SketchEffect
    """Its effect in one word."""
    measures: NotRequired[float | None]
    """For a dimension: what it measures now."""
    revision: int
    """The revision of the document that was read."""
    summary: str
    """The summary that it would have."""


SketchProbeResult: TypeAlias = SketchProbeAtRevision


class SketchDragAtRevision(TypedDict):
    """Where a drag ends. The sketch itself is not changed."""

    at: list[float]
    """Where the point gets to."""
    finished: bool
    """Whether it could go no nearer, as against the effort having run out."""
    moved: list[SketchElement]
    """The elements that move, as they then stand."""
    reached: bool
    """Whether that is the target."""
    revision: int
    """The revision of the document that was read."""


SketchDragResult: TypeAlias = SketchDragAtRevision


class SketchAdvice(TypedDict):
    """What could be done about a sketch. Each suggestion has been tried."""

    finish: list[SketchConstraint]
    """Constraints that together define the sketch fully as it stands, with none redundant. There are none if it is
    defined already, has a conflict or something left out, or has more than 200 freedoms, or if none were found."""
    fixes: list[SketchFix]
    """Ways to end the first ten conflicts and redundancies."""


class Outline(TypedDict):
    """One element as it stands once the sketch is solved. An unknown element has none."""

    id: str
    """The element's id."""
    path: list[list[float]]
    """Points along it. A point has one."""
    points: dict[str, list[float]]
    """The points by which it is drawn, under the names that a report gives them."""


class SketchReport(TypedDict):
    """The verdict on a sketch. Where there is a conflict, the figures leave out its likeliest culprit."""

    diagnostics: list[SketchDiagnostic]
    """The findings, the worst first."""
    dof: int
    """The degrees of freedom. Motion of the whole sketch counts."""
    elements: list[ElementVerdict]
    """The elements that are not simply defined, in document order."""
    genericDof: NotRequired[int | None]
    """For a sketch of points and distances alone: the freedoms that it would have in general position."""
    measured: list[Measurement]
    """What the reference dimensions measure."""
    moved: list[SketchElement]
    """The elements that have to move to meet the constraints, as they then stand."""
    state: SketchState
    """The verdict in one word."""
    summary: str
    """The verdict in one line, the worst news first."""


class SketchPictureAtRevision(TypedDict):
    advice: SketchAdvice
    """What could be done about it."""
    outlines: list[Outline]
    """Its elements as lines, once it is solved."""
    report: SketchReport
    """Its report."""
    revision: int
    """The revision of the document that was read."""
    sketch: Sketch
    """The sketch as it was given."""


SketchPictureResult: TypeAlias = SketchPictureAtRevision


SketchCheckResult: TypeAlias = SketchReport


class DesignDiagnostics(TypedDict):
    """The verdict on a document, and how its diagnostics differ from those that this client was last sent."""

    uri: str
    """The document."""
    revision: int
    """The revision that was analysed. Some may be skipped, but never the newest."""
    summary: str
    """One line for a status bar."""
    dof: int | None
    """The degrees of freedom; null if the analysis failed."""
    added: list[Diagnostic]
    """The diagnostics that are new or have changed."""
    removed: list[str]
    """The ids of those that are gone."""
    failure: NotRequired[str | None]
    """Why the analysis failed, if it did. The only diagnostic is then `analysis-failed`."""


class Stamp(TypedDict):
    """Names one editing call for good. A call whose stamp the document has passed changes nothing, and succeeds."""

    author: str
    """Unique to the client that sends it, and at most 128 bytes long."""
    sequence: int
    """Greater than that of the author's earlier calls on this document."""


class DesignChanged(TypedDict):
    """The document has a new revision, made by another client or by a stamped call of this one. To a watcher it
    also says that the document has been opened again, at any revision."""

    uri: str
    """The document."""
    revision: int
    """The revision that the change made."""
    edits: list[Edit]
    """The edits that lead to it from the revision before."""
    design: NotRequired[Design | None]
    """The whole design, when edits cannot express the change. `edits` is then empty."""
    stamp: NotRequired[Stamp | None]
    """The stamp of the call that made the change."""


class SketchChanged(TypedDict):
    """The same as `design/changed`, for a sketch."""

    uri: str
    """The document."""
    revision: int
    """The revision that the change made."""
    edits: list[SketchEdit]
    """The edits that lead to it from the revision before."""
    sketch: NotRequired[Sketch | None]
    """The whole sketch, when it was replaced. `edits` is then empty."""
    stamp: NotRequired[Stamp | None]
    """The stamp of the call that made the change."""


class DesignClosed(TypedDict):
    """The last client has left a document that this one watches. A `design/changed` follows if it is shared again."""

    uri: str
    """The document."""
