// The protocol's types. Written by scripts/generate-types from protocol/openrpc.json: do not edit.

/**
 * A point or a direction, with as many numbers as the design has dimensions.
 *
 * @minItems 2
 * @maxItems 3
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Coordinates".
 */
export type Coordinates = number[];
/**
 * A joint, a mate named by its pair and its relation, or a CAD program's word for one.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Kind".
 */
export type Kind =
  | "fixed"
  | "revolute"
  | "slider"
  | "cylindrical"
  | "ball"
  | "planar"
  | "universal"
  | "screw"
  | "pin-slot"
  | "gear"
  | "rack"
  | "point-point-coincidence"
  | "point-point-distance"
  | "point-line-coincidence"
  | "point-line-distance"
  | "point-plane-coincidence"
  | "point-plane-distance"
  | "line-line-coincidence"
  | "line-line-distance"
  | "line-line-parallel"
  | "line-line-perpendicular"
  | "line-line-angle"
  | "line-plane-coincidence"
  | "line-plane-distance"
  | "line-plane-parallel"
  | "line-plane-perpendicular"
  | "line-plane-angle"
  | "plane-plane-coincidence"
  | "plane-plane-distance"
  | "plane-plane-parallel"
  | "plane-plane-perpendicular"
  | "plane-plane-angle"
  | "angular"
  | "blind"
  | "coincident"
  | "distance"
  | "parallel"
  | "perpendicular"
  | "angle"
  | "concentric"
  | "tangent"
  | "width"
  | "lock"
  | "weld"
  | "hinge"
  | "prismatic"
  | "spherical";
/**
 * Which way two parallel directions point.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Sense".
 */
export type Sense = "aligned" | "opposed";
/**
 * The side of a plane on which a distance is taken.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Side".
 */
export type Side = "front" | "back";
/**
 * What a joint with an axis can do.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Coordinate".
 */
export type Coordinate = "turn" | "slide";
/**
 * The unit of a design's lengths.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Unit".
 */
export type Unit = "mm" | "cm" | "m" | "in";
/**
 * The four outcomes of counting.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Sparsity".
 */
export type Sparsity = "tight" | "sparse" | "dependent-spanning" | "dependent";
/**
 * An object with no keys.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Empty".
 */
export type Empty = Record<string, never>;
/**
 * One change to a design. An added item goes last, and an updated one keeps its place.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Edit".
 */
export type Edit =
  | {
      body: Body;
      op: "addBody";
    }
  | {
      body: Body;
      op: "updateBody";
    }
  | {
      /**
       * The body's id.
       */
      id: string;
      op: "removeBody";
    }
  | {
      constraint: Constraint;
      op: "addConstraint";
    }
  | {
      constraint: Constraint;
      op: "updateConstraint";
    }
  | {
      /**
       * The constraint's id.
       */
      id: string;
      op: "removeConstraint";
    }
  | {
      coupling: Coupling;
      op: "addCoupling";
    }
  | {
      coupling: Coupling;
      op: "updateCoupling";
    }
  | {
      /**
       * The coupling's id.
       */
      id: string;
      op: "removeCoupling";
    }
  | {
      drive: Coupling;
      op: "addDrive";
    }
  | {
      drive: Coupling;
      op: "updateDrive";
    }
  | {
      /**
       * The drive's id.
       */
      id: string;
      op: "removeDrive";
    };
/**
 * A name that the client chooses for the progress of one call.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ProgressToken".
 */
export type ProgressToken = number | string;
/**
 * What a constraint does.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Effect".
 */
export type Effect = "needed" | "partly-redundant" | "redundant" | "conflicting" | "unsolved" | "suppressed";
/**
 * How the poses given meet the constraints. A design's state is the last, in this order, of its blocks' states.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "State".
 */
export type State = "assembled" | "settled" | "unsolved" | "conflicting";
/**
 * The sort of a finding. A report lists its diagnostics in this order.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Code".
 */
export type Code =
  | "analysis-failed"
  | "conflict"
  | "unsolved"
  | "turned-over"
  | "binding"
  | "floating"
  | "locked-train"
  | "over-defined"
  | "redundant-coupling"
  | "surplus-drive"
  | "near-singular"
  | "not-modelled"
  | "undriven"
  | "assumed"
  | "generic-only"
  | "shaky"
  | "dead-point"
  | "special-position"
  | "contextually-rigid"
  | "partly-redundant";
/**
 * What a redundancy asks of the real parts.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Needs".
 */
export type Needs = "alignment" | "length";
/**
 * What a point or a line is to a reading.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "MarkRole".
 */
export type MarkRole = "given" | "constructed" | "common" | "motion";
/**
 * What the points and lines of a special position do.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Pattern".
 */
export type Pattern =
  | "coincidence"
  | "construction"
  | "flat-pencil"
  | "two-pencils"
  | "regulus"
  | "plane-or-point"
  | "two-transversals"
  | "transversal-and-plane"
  | "congruence"
  | "transversal"
  | "parallel-to-plane"
  | "complex"
  | "none";
/**
 * The coincidence behind a special position.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Reason".
 */
export type Reason = "parallel" | "collinear" | "concurrent" | "coplanar" | "perpendicular" | "other";
/**
 * How much a finding matters. The worst sorts first.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Severity".
 */
export type Severity = "error" | "warning" | "info";
/**
 * One condition of a constraint: the constraint's id, and an index that counts its angular rows first.
 *
 * @minItems 2
 * @maxItems 2
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "RowId".
 */
export type RowId = [string, number];
/**
 * How a factor graph comes about.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "GraphKind".
 */
export type GraphKind = "rigid-block" | "quotient" | "angular" | "contextual" | "improper";
/**
 * The freedoms that a factor takes away.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Holds".
 */
export type Holds = "rotation" | "translation" | "both";
/**
 * Why a factor has no distance.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Unmeasured".
 */
export type Unmeasured = "no-geometry" | "not-assembled" | "too-large";
/**
 * The sort of coincidence at which a factor is zero.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Relation".
 */
export type Relation = "never" | "always" | "parallel" | "perpendicular" | "collinear" | "concurrent" | "coplanar";
/**
 * The two kinds of pebble.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Colour".
 */
export type Colour = "aqua" | "tan";
/**
 * What there is to say of one constraint, coupling, drive or body.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ExplanationAtRevision".
 */
export type ExplanationAtRevision = {
  /**
   * The revision of the document that was read.
   */
  revision: number;
} & ExplanationAtRevision1;
export type ExplanationAtRevision1 =
  | (ConstraintExplanation & {
      subject: "constraint";
    })
  | (BodyExplanation & {
      subject: "body";
    });
/**
 * A sort of fix.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Action".
 */
export type Action = "remove" | "weaken" | "correct" | "mate";
/**
 * A sort of dimension.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Measured".
 */
export type Measured = "place" | "tilt" | "distance" | "angle";
/**
 * The kinds of freedom.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "FreedomKind".
 */
export type FreedomKind = "turn" | "slide" | "screw";
/**
 * How free a body is.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Status".
 */
export type Status = "grounded" | "reference" | "fixed" | "spins" | "moves" | "floating";
/**
 * What ends a stroke.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "StopCause".
 */
export type StopCause = "lock" | "limit";
/**
 * What a constraint of a sketch says, and what it is `on`.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchConstraintKind".
 */
export type SketchConstraintKind =
  | "coincident"
  | "point-on"
  | "horizontal"
  | "vertical"
  | "parallel"
  | "perpendicular"
  | "tangent"
  | "equal"
  | "symmetric"
  | "midpoint"
  | "concentric"
  | "align"
  | "fix"
  | "distance"
  | "distance-x"
  | "distance-y"
  | "length"
  | "radius"
  | "diameter"
  | "angle"
  | "weight"
  | "refraction";
/**
 * What an element is, and so which keys it takes. Arcs of circles and ellipses run anticlockwise.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchElementKind".
 */
export type SketchElementKind =
  | "point"
  | "line"
  | "circle"
  | "arc"
  | "ellipse"
  | "ellipse-arc"
  | "hyperbola-arc"
  | "parabola-arc"
  | "spline"
  | "unknown";
/**
 * One change to a sketch. An added item goes last, and an updated one keeps its place.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchEdit".
 */
export type SketchEdit =
  | {
      element: SketchElement;
      op: "addElement";
    }
  | {
      element: SketchElement;
      op: "updateElement";
    }
  | {
      /**
       * The element's id.
       */
      id: string;
      op: "removeElement";
    }
  | {
      constraint: SketchConstraint;
      op: "addConstraint";
    }
  | {
      constraint: SketchConstraint;
      op: "updateConstraint";
    }
  | {
      /**
       * The constraint's id.
       */
      id: string;
      op: "removeConstraint";
    };
/**
 * The worst sorts first.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ElementState".
 */
export type ElementState = "conflicting" | "redundant" | "free";
/**
 * The first of these that is true of a sketch.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchState".
 */
export type SketchState = "conflicting" | "unsolved" | "unchecked" | "over-defined" | "under-defined" | "fully-defined";
/**
 * The first of these that is true of a constraint.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchEffect".
 */
export type SketchEffect = "conflicting" | "unknown" | "redundant" | "defining";
/**
 * One step in the progress of a call.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ProgressStage".
 */
export type ProgressStage =
  | {
      kind: "begin";
      percentage: number;
      title: string;
    }
  | {
      kind: "report";
      percentage: number;
    }
  | {
      kind: "end";
    };

/**
 * Each method's params and result.
 */
export interface Methods {
  "design/open": {
    params: {
      /**
       * Any name for the document.
       */
      uri: string;
      /**
       * The design. Give this or `file`.
       */
      design?: Design | null;
      /**
       * A file to read the design from.
       */
      file?: File | null;
      /**
       * The revision to go on from, when a document is opened again after a lost connection.
       */
      revision?: number;
      /**
       * Whether other clients may join it. Otherwise it is private to this connection.
       */
      shared?: boolean;
      /**
       * Likewise, the last `sequence` of each author whose edits the design holds.
       */
      stamps?: {
        [k: string]: number;
      };
    };
    result: Edited;
  };
  "design/join": {
    params: {
      /**
       * The name under which it was shared.
       */
      uri: string;
      /**
       * Whether only to read. A watcher keeps no document open, and follows the name when it is closed and shared again.
       */
      watch?: boolean;
    };
    result: Joined;
  };
  "design/close": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: Empty;
  };
  "design/addConstraint": {
    params: {
      /**
       * The document.
       */
      uri: string;
      constraint: Constraint;
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: ConstraintAdded;
  };
  "design/removeConstraint": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The constraint's id.
       */
      id: string;
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: Edited;
  };
  "design/edit": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The edits, in order.
       */
      edits: Edit[];
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: Edited;
  };
  "design/replace": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The design. Give this or `file`.
       */
      design?: Design | null;
      /**
       * A file to read the design from.
       */
      file?: File | null;
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: Edited;
  };
  "design/probe": {
    params: {
      /**
       * The document.
       */
      uri: string;
      constraint: Constraint;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: ProbeAtRevision;
  };
  "design/report": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: ReportAtRevision;
  };
  "design/export": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: ExportedAtRevision;
  };
  "design/circuits": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Only those of this constraint's rows.
       */
      constraint?: string | null;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: CircuitsAtRevision;
  };
  "design/factors": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * An expansion with more terms than this is left out: from 1 to 10,000, and 100 by default.
       */
      maxTerms?: number | null;
      /**
       * Whether to list tree decompositions and their monomials too.
       */
      trees?: boolean | null;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: FactorsAtRevision;
  };
  "design/pebbles": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: PebblesAtRevision;
  };
  "design/extract": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * By constraint id, the weight of each of its rows. The default is 1.
       */
      weights?: {
        [k: string]: number;
      };
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: ExtractionAtRevision;
  };
  "design/explain": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The id of a constraint, or else of a body.
       */
      id: string;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: ExplanationAtRevision;
  };
  "design/plan": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: PlanAtRevision;
  };
  "design/motions": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * Only this body, and the motions that move it.
       */
      id?: string | null;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: MotionsAtRevision;
  };
  "design/sweep": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The id of a joint or a drive.
       */
      id: string;
      /**
       * What to move, where the joint can do both. The default is its turn.
       */
      coordinate?: Coordinate | null;
      /**
       * Go no lower than this, in degrees or as a length, from where the parts stand.
       */
      from?: number | null;
      /**
       * Go no higher than this.
       */
      to?: number | null;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: SweepAtRevision;
  };
  "design/drag": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The body's id.
       */
      body: string;
      point: Coordinates;
      target: Coordinates;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: DragAtRevision;
  };
  "design/check": {
    params: {
      /**
       * The design. Give this or `file`.
       */
      design?: Design | null;
      /**
       * A file to read the design from.
       */
      file?: File | null;
      /**
       * Whether only to count, and leave the geometry alone.
       */
      generic?: boolean;
      /**
       * Asks for `$/progress` under this token.
       */
      workDoneToken?: ProgressToken | null;
    };
    result: Report;
  };
  "sketch/open": {
    params: {
      /**
       * Any name for the document.
       */
      uri: string;
      /**
       * A file to read it from: a sketch in JSON, a FreeCAD document, or the XML of one FreeCAD sketch.
       */
      file?: File | null;
      /**
       * The name of the sketch, if the file has several.
       */
      only?: string | null;
      /**
       * The revision to go on from, when a document is opened again after a lost connection.
       */
      revision?: number;
      /**
       * Whether other clients may join it. Otherwise it is private to this connection.
       */
      shared?: boolean;
      /**
       * The sketch. Give this or `file`.
       */
      sketch?: Sketch | null;
      /**
       * Likewise, the last `sequence` of each author whose edits the sketch holds.
       */
      stamps?: {
        [k: string]: number;
      };
    };
    result: SketchEdited;
  };
  "sketch/join": {
    params: {
      /**
       * The name under which it was shared.
       */
      uri: string;
      /**
       * Whether only to read. A watcher keeps no document open, and follows the name when it is closed and shared again.
       */
      watch?: boolean;
    };
    result: SketchJoined;
  };
  "sketch/close": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: Empty;
  };
  "sketch/edit": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * The edits, in order. Only the sketch that they end with has to be valid.
       */
      edits: SketchEdit[];
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: SketchEdited;
  };
  "sketch/replace": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * A file to read it from.
       */
      file?: File | null;
      /**
       * Refuses the call if the document is at another revision.
       */
      ifRevision?: number | null;
      /**
       * The name of the sketch, if the file has several.
       */
      only?: string | null;
      /**
       * The sketch. Give this or `file`.
       */
      sketch?: Sketch | null;
      /**
       * Makes the call safe to send again. It is then told to its sender by `design/changed` too.
       */
      stamp?: Stamp | null;
    };
    result: SketchEdited;
  };
  "sketch/export": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: SketchExportedAtRevision;
  };
  "sketch/report": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: SketchReportAtRevision;
  };
  "sketch/advice": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: SketchAdviceAtRevision;
  };
  "sketch/probe": {
    params: {
      /**
       * The document.
       */
      uri: string;
      constraint: SketchConstraint;
    };
    result: SketchProbeAtRevision;
  };
  "sketch/drag": {
    params: {
      /**
       * The document.
       */
      uri: string;
      /**
       * A point, or a part such as `base.end`.
       */
      point: string;
      /**
       * The target.
       *
       * @minItems 2
       * @maxItems 2
       */
      to: number[];
    };
    result: SketchDragAtRevision;
  };
  "sketch/picture": {
    params: {
      /**
       * The document.
       */
      uri: string;
    };
    result: SketchPictureAtRevision;
  };
  "sketch/check": {
    params: {
      /**
       * A file to read it from.
       */
      file?: File | null;
      /**
       * The name of the sketch, if the file has several.
       */
      only?: string | null;
      /**
       * The sketch. Give this or `file`.
       */
      sketch?: Sketch | null;
    };
    result: SketchReport;
  };
}
/**
 * Rigid bodies and the mates and joints between them.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Design".
 */
export interface Design {
  /**
   * Where an editor finds this schema.
   */
  $schema?: string | null;
  /**
   * What had to be guessed in reading that file.
   */
  assumed?: Note[];
  /**
   * The parts.
   */
  bodies: Body[];
  /**
   * How far each constraint may stay open, as a length. It replaces `tolerance` for lengths.
   */
  clearance?: number | null;
  /**
   * The mates and joints. Of two that repeat each other, the later is the one called redundant.
   */
  constraints: Constraint[];
  /**
   * Sums of joint coordinates that are held as they stand. They come after all constraints in document order.
   */
  couplings?: Coupling[];
  /**
   * What the design is, for people.
   */
  description?: string | null;
  /**
   * 2 or 3. Give this or `frame`.
   */
  dimension?: number | null;
  /**
   * Sums of joint coordinates that motors move. They remove no freedom.
   */
  drives?: Coupling[];
  /**
   * `[a, b]`: the rotational and translational freedoms of a body in an abstract bi-coloured graph.
   *
   * @minItems 2
   * @maxItems 2
   */
  frame?: number[] | null;
  /**
   * What the file that this design was read from holds, and the design does not.
   */
  notModelled?: Note[];
  /**
   * What counts as zero, relative to the size of the loop in question. The default is 1e-5.
   */
  tolerance?: number | null;
  /**
   * The unit of every length, which messages then give.
   */
  unit?: Unit | null;
  /**
   * The format version: 1.
   */
  version: number;
}
/**
 * A remark on how a design differs from the file that it was read from.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Note".
 */
export interface Note {
  /**
   * The bodies that it concerns.
   */
  bodies?: string[];
  /**
   * The constraints that it concerns.
   */
  constraints?: string[];
  /**
   * Unique in its list.
   */
  id: string;
  /**
   * The remark, for people.
   */
  message: string;
}
/**
 * A rigid part.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Body".
 */
export interface Body {
  /**
   * Whether the body is held where it stands.
   */
  grounded?: boolean;
  /**
   * Unique among the bodies.
   */
  id: string;
  /**
   * Whether it is meant to spin or float, so that this draws no warning.
   */
  intended?: boolean;
  /**
   * The name to use in messages, in place of the id.
   */
  label?: string | null;
  /**
   * The client's own data, kept and never read.
   */
  meta?: unknown;
  /**
   * Takes the body's coordinates to the world's. The default is the identity.
   */
  pose?: Pose | null;
}
/**
 * Where a body stands.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Pose".
 */
export interface Pose {
  /**
   * Its rotation in degrees, in 2D.
   */
  angle?: number | null;
  /**
   * The body's origin in the world.
   */
  position?: Coordinates | null;
  /**
   * Its rotation, in 3D.
   */
  quaternion?: Quaternion | null;
}
/**
 * A rotation. It need not have length 1.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Quaternion".
 */
export interface Quaternion {
  w: number;
  x: number;
  y: number;
  z: number;
}
/**
 * A mate or a joint between two bodies.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Constraint".
 */
export interface Constraint {
  /**
   * The ids of two different bodies.
   *
   * @minItems 2
   * @maxItems 2
   */
  bodies: string[];
  /**
   * How far it may stay open, as a length, in place of the design's `clearance` or `tolerance`.
   */
  clearance?: number | null;
  /**
   * An element on each body, in that body's coordinates. Without it the constraint can only be counted, but for
   * `fixed`, which then holds the bodies as they stand.
   *
   * @minItems 2
   * @maxItems 2
   */
  geometry?: Element[] | null;
  /**
   * Unique among the constraints, couplings and drives.
   */
  id: string;
  /**
   * Whether it is meant to repeat others, so that this draws no warning. A conflict still does.
   */
  intended?: boolean;
  kind: Kind;
  /**
   * The name to use in messages, in place of the id.
   */
  label?: string | null;
  /**
   * How far it may turn and slide.
   */
  limits?: Travel | null;
  /**
   * The client's own data, kept and never read.
   */
  meta?: unknown;
  /**
   * For `angular` and `blind`: the row's a+b numbers in world coordinates, rotation first.
   */
  row?: number[] | null;
  /**
   * Which way the directions that it holds parallel point. Without it, either will do.
   */
  sense?: Sense | null;
  /**
   * For a distance from a plane, the side of that plane; of the first, if both are planes.
   */
  side?: Side | null;
  /**
   * Whether it keeps its place and does nothing.
   */
  suppressed?: boolean;
  /**
   * A distance or an angle in degrees, without which what stands is held. For a screw its advance per turn, for
   * gears the second's radius over the first's, and for a rack its pinion's pitch radius.
   */
  value?: number | null;
}
/**
 * A point, a line, a plane or a joint's frame, in its body's coordinates. A kind ignores what it does not need.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Element".
 */
export interface Element {
  /**
   * A line's direction, a plane's normal or a joint's axis, of any length but zero.
   */
  direction?: Coordinates | null;
  /**
   * In place of `direction`. It tells a word such as `coincident` that the element is a plane.
   */
  normal?: Coordinates | null;
  /**
   * The point, or any point of the line or plane.
   */
  point?: Coordinates | null;
  /**
   * For `tangent`: it makes a point a sphere and a line a cylinder. It is negative for a hollow one.
   */
  radius?: number | null;
  /**
   * A direction across `direction`, which fixes the turn about it.
   */
  reference?: Coordinates | null;
  /**
   * For `width`: how far the other face of the tab or slot is from this one, along the normal.
   */
  width?: number | null;
}
/**
 * How far a joint may go. Equal limits lock the coordinate.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Travel".
 */
export interface Travel {
  /**
   * The low and the high limit, as lengths.
   *
   * @minItems 2
   * @maxItems 2
   */
  slide?: number[] | null;
  /**
   * The low and the high limit, in degrees.
   *
   * @minItems 2
   * @maxItems 2
   */
  turn?: number[] | null;
}
/**
 * A sum of joint coordinates. Among the `couplings` it is held as it stands, and among the `drives` a motor moves it.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Coupling".
 */
export interface Coupling {
  /**
   * Unique among the constraints, couplings and drives.
   */
  id: string;
  /**
   * Whether it is meant to repeat others, so that this draws no warning.
   */
  intended?: boolean;
  /**
   * The name to use in messages, in place of the id.
   */
  label?: string | null;
  /**
   * The client's own data, kept and never read.
   */
  meta?: unknown;
  /**
   * Whether it keeps its place and does nothing. It also does nothing while one of its joints is suppressed.
   */
  suppressed?: boolean;
  /**
   * What is summed.
   */
  terms: CouplingTerm[];
}
/**
 * A multiple of one joint's coordinate.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "CouplingTerm".
 */
export interface CouplingTerm {
  coordinate: Coordinate;
  /**
   * What the coordinate is multiplied by. The default is 1.
   */
  factor?: number;
  /**
   * The id of a constraint that has this coordinate.
   */
  joint: string;
}
/**
 * The contents of a file, in any format that isostat reads. The server opens no file itself.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "File".
 */
export interface File {
  /**
   * The bytes of any file, in Base64.
   */
  base64?: string | null;
  /**
   * What it is called. The format is told by the contents.
   */
  name: string;
  /**
   * The contents of a text file. Give this or `base64`.
   */
  text?: string | null;
}
/**
 * A document just after a change.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Edited".
 */
export interface Edited {
  generic: Count;
  /**
   * Its revision.
   */
  revision: number;
}
/**
 * What counting alone says of a design: its figures for geometry in general position.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Count".
 */
export interface Count {
  /**
   * The degrees of freedom, at least.
   */
  dof: number;
  /**
   * How many conditions are independent, at most.
   */
  rank: number;
  sparsity: Sparsity;
}
/**
 * A shared document as it stands.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Joined".
 */
export interface Joined {
  design: Design;
  /**
   * Its revision. Each `design/changed` goes on from here.
   */
  revision: number;
  /**
   * The last `sequence` of each author of stamped edits.
   */
  stamps: {
    [k: string]: number;
  };
}
/**
 * Names one editing call for good. A call whose stamp the document has passed changes nothing, and succeeds.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Stamp".
 */
export interface Stamp {
  /**
   * Unique to the client that sends it, and at most 128 bytes long.
   */
  author: string;
  /**
   * Greater than that of the author's earlier calls on this document.
   */
  sequence: number;
}
/**
 * A document just after a constraint was added.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ConstraintAdded".
 */
export interface ConstraintAdded {
  /**
   * The other constraints in the circuits of those rows.
   */
  circuit: string[];
  generic: Count;
  /**
   * How many of the constraint's rows are redundant, for geometry in general position.
   */
  redundant: number;
  /**
   * Whether the call's stamp had been passed. Nothing was then added, and `redundant` and `circuit` say nothing.
   */
  repeated?: boolean;
  /**
   * Its revision.
   */
  revision: number;
}
/**
 * What adding a constraint would do.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ProbeAtRevision".
 */
export interface ProbeAtRevision {
  /**
   * The constraints that it would repeat or conflict with.
   */
  circuit: string[];
  /**
   * How many conditions it has.
   */
  conditions: number;
  effect: Effect;
  generic: Count;
  /**
   * In a sentence.
   */
  message: string;
  /**
   * For a conflict: how far it would be from holding, at best.
   */
  miss?: Miss | null;
  /**
   * How many degrees of freedom it would remove.
   */
  removes: number;
  /**
   * How many of its conditions would repeat.
   */
  repeated: number;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * How the poses would meet the constraints of its loop; null if it could only be counted.
   */
  state: State | null;
}
/**
 * A shortfall. A part that is within the tolerance is zero.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Miss".
 */
export interface Miss {
  /**
   * In degrees.
   */
  degrees: number;
  /**
   * In the design's unit of length.
   */
  length: number;
}
/**
 * What can move in a design, what repeats or conflicts, and why. Every list is in document order.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ReportAtRevision".
 */
export interface ReportAtRevision {
  /**
   * The findings in words, worst first. They follow `placed` where there is one.
   */
  diagnostics: Diagnostic[];
  /**
   * The degrees of freedom: `placed.dof` if there is one, else `generic.dof`.
   */
  dof: number;
  generic: Generic;
  /**
   * The figures at the actual geometry; null if a constraint has none, or if only the count was asked for.
   */
  placed: Placed | null;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * The verdict in one line, for a status bar.
   */
  summary: string;
}
/**
 * One finding in words, with the constraints and bodies that it concerns.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Diagnostic".
 */
export interface Diagnostic {
  /**
   * The ids of the bodies concerned.
   */
  bodies: string[];
  code: Code;
  /**
   * The ids of the constraints, couplings and drives concerned. For a redundancy the first is the one that repeats the rest.
   */
  constraints: string[];
  /**
   * For a conflict: each constraint whose removal alone ends it, the likeliest first.
   */
  culprits?: string[] | null;
  /**
   * For a special position that is near: how near, relative to the size of the loop.
   */
  distance?: number | null;
  /**
   * Unique in its report, and the same after edits that leave the finding standing.
   */
  id: string;
  /**
   * The finding, for people.
   */
  message: string;
  /**
   * For a conflict: how far the constraint that is left out is from holding, at best, while the others hold.
   */
  miss?: Miss | null;
  /**
   * For a redundancy at the actual geometry: what must be made to match for the parts to assemble.
   */
  needs?: Needs | null;
  /**
   * For the same: the points and lines that show it, unless it is just that axes are parallel or in line.
   */
  reading?: Reading | null;
  /**
   * For a special position, or one that is near: the coincidence behind it.
   */
  reason?: Reason | null;
  /**
   * For a redundancy: how many conditions of the first constraint repeat.
   */
  repeated?: number | null;
  severity: Severity;
  /**
   * Whether a list was cut short. Explaining a constraint gives the whole.
   */
  truncated?: boolean;
}
/**
 * The points and lines that show why a position is special. In 2D too they have three coordinates.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Reading".
 */
export interface Reading {
  /**
   * The id of the body in whose coordinates they are given, so that they follow it wherever it is placed.
   */
  body: string;
  /**
   * They have no ends.
   */
  lines: ReadingLine[];
  pattern: Pattern;
  /**
   * Those at infinity are left out.
   */
  points: ReadingPoint[];
}
/**
 * A line of a reading.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ReadingLine".
 */
export interface ReadingLine {
  /**
   * The ids of the constraints that it is built from.
   */
  constraints: string[];
  /**
   * Of length 1.
   *
   * @minItems 3
   * @maxItems 3
   */
  direction: number[];
  /**
   * One of its points.
   *
   * @minItems 3
   * @maxItems 3
   */
  point: number[];
  role: MarkRole;
}
/**
 * A point of a reading.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ReadingPoint".
 */
export interface ReadingPoint {
  /**
   * The ids of the constraints that it is built from.
   */
  constraints: string[];
  /**
   * What the message calls it, such as "P1".
   */
  label?: string | null;
  /**
   * Where it is.
   *
   * @minItems 3
   * @maxItems 3
   */
  point: number[];
  role: MarkRole;
}
/**
 * The figures for geometry in general position, from the pebble game.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Generic".
 */
export interface Generic {
  /**
   * The maximal groups of two or more bodies with no relative rotation.
   */
  angular: string[][];
  /**
   * The degrees of freedom, at least.
   */
  dof: number;
  /**
   * How many conditions are independent, at most. Each coupling counts as one, while its loops have a freedom left.
   */
  rank: number;
  /**
   * The constraints with conditions that earlier ones imply.
   */
  redundant: Redundant[];
  /**
   * The maximal groups of two or more bodies with no relative motion.
   */
  rigid: Rigid[];
  sparsity: Sparsity;
}
/**
 * A constraint with conditions that earlier ones imply.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Redundant".
 */
export interface Redundant {
  /**
   * Its id.
   */
  constraint: string;
  /**
   * How many of its conditions repeat.
   */
  rows: number;
}
/**
 * Bodies with no relative motion.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Rigid".
 */
export interface Rigid {
  /**
   * Their ids.
   */
  bodies: string[];
  /**
   * Whether the constraints among them would not hold them alone.
   */
  contextual: boolean;
}
/**
 * The figures at the actual geometry.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Placed".
 */
export interface Placed {
  /**
   * What the drives move. Absent if there are none, or all are suppressed.
   */
  actuation?: Actuation | null;
  /**
   * The maximal groups of two or more bodies with no relative rotation.
   */
  angular: string[][];
  /**
   * Minimal sets of constraints that cannot all hold: at least one for each fault.
   */
  conflicts: string[][];
  /**
   * The degrees of freedom.
   */
  dof: number;
  /**
   * The freedoms of a real motion from this pose, the most on any branch; null if a bounded effort did not settle it.
   */
  finiteDof: number | null;
  /**
   * The constraints that the other figures leave out: each fault's likeliest culprit, or else the fewest that end it.
   */
  leftOut?: string[];
  /**
   * The poses that the figures are for, of the bodies that had to move to meet the constraints.
   */
  poses?: SettledPose[];
  /**
   * How many conditions are independent.
   */
  rank: number;
  /**
   * The constraints with conditions that earlier ones imply.
   */
  redundant: Redundant[];
  /**
   * The couplings that the constraints and the earlier couplings imply. Absent if the design has no couplings.
   */
  redundantCouplings?: string[] | null;
  /**
   * The constraints that could each go alone without freeing anything.
   */
  removable: string[];
  /**
   * The maximal groups of two or more bodies with no relative motion.
   */
  rigid: Rigid[];
  state: State;
}
/**
 * How the drives of a design meet its freedoms.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Actuation".
 */
export interface Actuation {
  /**
   * How many freedoms the drives move.
   */
  driven: number;
  /**
   * How many drives move no freedom of their own.
   */
  surplus: number;
  /**
   * How many freedoms are left while every drive is held.
   */
  undriven: number;
}
/**
 * Where a body would stand once the constraints are met.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SettledPose".
 */
export interface SettledPose {
  /**
   * Its id.
   */
  body: string;
  pose: Pose;
}
/**
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ExportedAtRevision".
 */
export interface ExportedAtRevision {
  design: Design;
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * The circuits of a design in general position.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "CircuitsAtRevision".
 */
export interface CircuitsAtRevision {
  /**
   * One for each rejected row, in document order.
   */
  circuits: Circuit[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * A minimal dependent set of rows.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Circuit".
 */
export interface Circuit {
  row: RowId;
  /**
   * The earlier, accepted rows that it depends on.
   */
  with: RowId[];
}
/**
 * The pure condition of a design: the polynomial in its rows' coordinates that is zero at its special positions.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "FactorsAtRevision".
 */
export interface FactorsAtRevision {
  /**
   * The coarser factor graphs of the published algorithms, in document order. Only a tight design has them.
   */
  factorGraphs: FactorGraph[];
  /**
   * The irreducible factors, in an order in which they can be solved: by stage, and then in document order.
   */
  factors: Factor[];
  /**
   * The product of the factors, up to sign. One of several terms is written `F1`, `F2`, … by its place in `factors`.
   */
  pureCondition: string;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  sparsity: Sparsity;
  /**
   * The pure condition multiplied out. Only a tight design has it, and only when `trees` was asked for.
   */
  whole?: Expansion | null;
}
/**
 * Rows that support a factor, though not always an irreducible one.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "FactorGraph".
 */
export interface FactorGraph {
  kind: GraphKind;
  /**
   * Whether its factor is the pure condition of a graph.
   */
  proper: boolean;
  /**
   * In document order.
   */
  rows: RowId[];
}
/**
 * An irreducible factor: rows that can only be solved together.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Factor".
 */
export interface Factor {
  /**
   * The factors that must be solved first, as indices into `factors`, less those that one of them waits for. When
   * this factor vanishes, the dependency lies within it and all that it waits for.
   */
  after: number[];
  /**
   * Whether a rejected row depends on it, and so may keep the rank up where it vanishes.
   */
  braced: boolean;
  /**
   * If the design gives way there, or nearly: why, at its actual geometry and for people.
   */
  cause?: string | null;
  /**
   * How far it is from vanishing at the design's geometry, in any unit: roughly the angle in radians that is left.
   */
  distance: number | null;
  /**
   * The terms of `polynomial`.
   */
  fans: Term[] | null;
  holds: Holds;
  /**
   * The sum over its fans, such as `[a b c][d e f] - [a b d][c e f]`. A row is its constraint's id, and `.index` if
   * that has several. A bracket followed by `_(2,3)` has those coordinates only.
   */
  polynomial: string | null;
  /**
   * The points and lines of that cause.
   */
  reading?: Reading | null;
  /**
   * Its rows, in document order.
   */
  rows: RowId[];
  /**
   * 0 if it waits for no factor, and otherwise one more than the highest stage in `after`.
   */
  stage: number;
  /**
   * Says so when `fans` or `trees` was too large to give.
   */
  tooLarge?: string | null;
  /**
   * The sum over its tree decompositions, when that was asked for.
   */
  trees?: Trees[] | null;
  /**
   * Why there is no `distance`.
   */
  unmeasured?: Unmeasured | null;
  /**
   * The geometry at which it vanishes, where that has a plain reading.
   */
  vanishes: Vanishing | null;
}
/**
 * A product of brackets: what one fan contributes.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Term".
 */
export interface Term {
  /**
   * Each row is in one of them.
   */
  brackets: Bracket[];
  /**
   * What the product is multiplied by.
   */
  coefficient: number;
}
/**
 * The determinant of some coordinates of as many rows.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Bracket".
 */
export interface Bracket {
  /**
   * Which coordinates, counted from 1 with rotation first.
   */
  coordinates: number[];
  /**
   * Indices into the `rows` of the factor, ascending.
   */
  rows: number[];
}
/**
 * One tree decomposition.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Trees".
 */
export interface Trees {
  /**
   * The product of that coordinate of each row, such as `a_1 b_2 c_3 d_4`.
   */
  monomial: string;
  /**
   * 1 or -1.
   */
  sign: number;
  /**
   * For each coordinate, the rows of its tree, as indices into `rows`.
   */
  trees: number[][];
}
/**
 * The geometry at which a factor is zero.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Vanishing".
 */
export interface Vanishing {
  /**
   * The coincidence in words, such as "l1 parallel to l2".
   */
  description: string;
  relation: Relation;
}
/**
 * A determinant, written out up to sign.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Expansion".
 */
export interface Expansion {
  /**
   * The terms of `polynomial`.
   */
  fans: Term[] | null;
  /**
   * The sum over its fans, such as `[a b c][d e f] - [a b d][c e f]`. A row is its constraint's id, and `.index` if
   * that has several. A bracket followed by `_(2,3)` has those coordinates only.
   */
  polynomial: string | null;
  /**
   * Its rows, in document order.
   */
  rows: RowId[];
  /**
   * Says so when `fans` or `trees` was too large to give.
   */
  tooLarge?: string | null;
  /**
   * The sum over its tree decompositions, when that was asked for.
   */
  trees?: Trees[] | null;
}
/**
 * The accepted rows as a+b forests, of which the last b hold no angular row. That proves them independent.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "PebblesAtRevision".
 */
export interface PebblesAtRevision {
  /**
   * `[a, b]`: how many aqua and how many tan pebbles each vertex starts with.
   *
   * @minItems 2
   * @maxItems 2
   */
  frame: number[];
  /**
   * The rows that depend on earlier ones.
   */
  rejected: RowId[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * The accepted rows, in document order.
   */
  rows: CoveredRow[];
  /**
   * The rows of each forest: a aqua ones, then b tan ones.
   */
  trees: RowId[][];
  /**
   * In the order of their first body. All grounded bodies are one.
   */
  vertices: PebbleVertex[];
}
/**
 * An accepted row, and the pebble on it.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "CoveredRow".
 */
export interface CoveredRow {
  colour: Colour;
  /**
   * The index of the vertex whose pebble covers it.
   */
  from: number;
  row: RowId;
  /**
   * The index of its other vertex.
   */
  to: number;
  /**
   * The index of its forest.
   */
  tree: number;
}
/**
 * A vertex of the pebble game.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "PebbleVertex".
 */
export interface PebbleVertex {
  /**
   * The ids of its bodies.
   */
  bodies: string[];
  free: FreePebbles;
}
/**
 * Pebbles that cover no row.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "FreePebbles".
 */
export interface FreePebbles {
  /**
   * Aqua ones, which can cover any row.
   */
  angular: number;
  /**
   * Tan ones, which can cover only a blind row.
   */
  blind: number;
}
/**
 * As many independent rows as there can be in general position, of the greatest total weight.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ExtractionAtRevision".
 */
export interface ExtractionAtRevision {
  /**
   * The others.
   */
  rejected: RowId[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * The rows kept, in document order. Of two that weigh the same, the earlier is preferred.
   */
  rows: RowId[];
  /**
   * The total weight of the rows kept.
   */
  weight: number;
}
/**
 * What a constraint, a coupling or a drive does, given all the others, and what could be done about it.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ConstraintExplanation".
 */
export interface ConstraintExplanation {
  /**
   * All the other constraints that it repeats, is repeated by or conflicts with, in document order.
   */
  circuit: string[];
  /**
   * How many conditions it has.
   */
  conditions: number;
  effect: Effect;
  /**
   * Alternatives, each of which has been tried. None is ever applied unasked.
   */
  fixes: Fix[];
  /**
   * The constraint's id.
   */
  id: string;
  /**
   * In a sentence or two.
   */
  message: string;
  /**
   * For a conflict: how far it is from holding if it is a culprit, and else how far the likeliest culprit is.
   */
  miss?: Miss | null;
  /**
   * For a redundancy: the dimensions that the real parts must meet, each with its share of the misfit.
   */
  mustMatch?: MustMatch[];
  /**
   * How many of them earlier constraints imply; or, if those imply none, how many later ones do.
   */
  repeated: number;
  /**
   * Whether the search for fixes was cut short, so that there may be more.
   */
  truncated: boolean;
}
/**
 * One thing that could be done.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Fix".
 */
export interface Fix {
  action: Action;
  /**
   * What to do and what comes of it, for people.
   */
  description: string;
  /**
   * The edits that do it.
   */
  edits: Edit[];
  /**
   * How many conditions would then repeat in the same loops.
   */
  repeated: number;
}
/**
 * A dimension of the real parts on which it depends whether a redundancy assembles.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "MustMatch".
 */
export interface MustMatch {
  /**
   * The part that the feature is on. A value has none.
   */
  body?: string | null;
  /**
   * The constraint whose feature or value it is.
   */
  constraint: string;
  /**
   * The constraint whose feature on the same part it is measured from, if there is one.
   */
  datum?: string | null;
  /**
   * What it is, for people.
   */
  description: string;
  /**
   * In the world: the way along which a place matters, or the axis about which a tilt does.
   *
   * @minItems 3
   * @maxItems 3
   */
  direction?: number[] | null;
  measure: Measured;
  share: Miss;
}
/**
 * How a body can move, and what would hold it.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "BodyExplanation".
 */
export interface BodyExplanation {
  /**
   * Each body, in document order.
   */
  bodies: BodyMotion[];
  /**
   * The degrees of freedom of the whole design.
   */
  dof: number;
  /**
   * Mates that would hold it, from features that already line up. Each has been probed.
   */
  fixes: Fix[];
  /**
   * Whether the search for those was cut short, so that there may be more.
   */
  fixesTruncated: boolean;
  /**
   * Independent motions, of which every other is a combination.
   */
  motions: Motion[];
  state: State;
  /**
   * Whether some loop has so many motions that not all are listed. The freedoms of the bodies are still whole.
   */
  truncated: boolean;
}
/**
 * How one body can move.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "BodyMotion".
 */
export interface BodyMotion {
  /**
   * The body that carries it; null for the ground, or for nothing.
   */
  base: string | null;
  /**
   * Its degrees of freedom relative to the ground or, where nothing is grounded, to the first body.
   */
  dof: number;
  /**
   * Those freedoms, its own joints' first.
   */
  freedoms: Freedom[];
  /**
   * The body's id.
   */
  id: string;
  /**
   * Its freedoms relative to each body that it shares a constraint with.
   */
  neighbours: Neighbour[];
  status: Status;
  /**
   * In a sentence.
   */
  summary: string;
}
/**
 * A turn, a slide or a screw motion.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Freedom".
 */
export interface Freedom {
  /**
   * For people, such as "slides along X".
   */
  description: string;
  /**
   * The axis or the way of the slide, of length 1.
   *
   * @minItems 3
   * @maxItems 3
   */
  direction: number[];
  kind: FreedomKind;
  /**
   * A screw's advance per turn, positive for right-handed.
   */
  lead?: number | null;
  /**
   * A point of the axis, but for a slide.
   *
   * @minItems 3
   * @maxItems 3
   */
  point?: number[] | null;
}
/**
 * A body's freedoms relative to another.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Neighbour".
 */
export interface Neighbour {
  /**
   * The other body's id.
   */
  body: string;
  /**
   * How many there are.
   */
  dof: number;
  /**
   * What they are.
   */
  freedoms: Freedom[];
}
/**
 * One way in which the design can move.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Motion".
 */
export interface Motion {
  /**
   * The body that stays while the others of its loop move; null for the ground.
   */
  base: string | null;
  /**
   * The constraints whose bodies move relative to each other.
   */
  constraints: string[];
  /**
   * For people.
   */
  description: string;
  /**
   * How far each part goes for one step of the input, if the motion passes through gears, screws or couplings.
   */
  gearing?: Gearing | null;
  /**
   * Whether the pose is singular, so that the motion may lock or branch as soon as it starts.
   */
  instantaneous: boolean;
  /**
   * Whether one body turns, and no other need move.
   */
  spin: boolean;
  /**
   * The bodies of the loop that move. Any other moves as its own `base` does.
   */
  twists: BodyTwist[];
}
/**
 * The ratios in one motion, as the parts stand and relative to its `base`.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Gearing".
 */
export interface Gearing {
  /**
   * For people.
   */
  description: string;
  input: PartTravel;
  /**
   * The other parts that move.
   */
  outputs: PartTravel[];
}
/**
 * How far a part goes.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "PartTravel".
 */
export interface PartTravel {
  /**
   * In whole turns, or as a length. It is negative only where the part goes exactly the other way from the input.
   */
  amount: number;
  /**
   * The body's id.
   */
  body: string;
  coordinate: Coordinate;
}
/**
 * A body's velocity: its point p moves at `linear` + `angular` × p.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "BodyTwist".
 */
export interface BodyTwist {
  /**
   * Its angular velocity, in radians.
   *
   * @minItems 3
   * @maxItems 3
   */
  angular: number[];
  /**
   * The body's id.
   */
  body: string;
  /**
   * The velocity of its point at the world's origin.
   *
   * @minItems 3
   * @maxItems 3
   */
  linear: number[];
}
/**
 * Changes that together leave nothing repeated. The document is not changed.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "PlanAtRevision".
 */
export interface PlanAtRevision {
  /**
   * In document order.
   */
  changes: Change[];
  /**
   * The degrees of freedom, which the edits leave as they are.
   */
  dof: number;
  /**
   * One edit for each change, to be sent as one batch.
   */
  edits: Edit[];
  /**
   * What the plan achieves, how it was checked, and what it leaves, for people.
   */
  message: string;
  /**
   * How many would with the edits made.
   */
  repeated: number;
  /**
   * How many conditions repeat now, apart from those that are intended.
   */
  repeatedBefore: number;
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * One step of a plan.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Change".
 */
export interface Change {
  action: Action;
  /**
   * How many conditions it gives up.
   */
  conditions: number;
  /**
   * What to do, for people.
   */
  description: string;
  /**
   * The constraint or the coupling.
   */
  id: string;
}
/**
 * How a design can move, to first order. Coordinates are the world's, and in 2D too there are three of them.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "MotionsAtRevision".
 */
export interface MotionsAtRevision {
  /**
   * Each body, in document order.
   */
  bodies: BodyMotion[];
  /**
   * The degrees of freedom of the whole design.
   */
  dof: number;
  /**
   * Independent motions, of which every other is a combination.
   */
  motions: Motion[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
  state: State;
  /**
   * Whether some loop has so many motions that not all are listed. The freedoms of the bodies are still whole.
   */
  truncated: boolean;
}
/**
 * A stroke. Places are measured from where the parts stand: a turn in degrees, a slide as a length, a drive as its sum.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SweepAtRevision".
 */
export interface SweepAtRevision {
  /**
   * The joint's coordinate; null for a drive.
   */
  coordinate: Coordinate | null;
  /**
   * Evenly spaced, from end to end. There are none if no part of the range asked for can be reached.
   */
  frames: SweepFrame[];
  /**
   * The joint or drive that was moved.
   */
  id: string;
  /**
   * The coordinates of the joints that move, up to 200.
   */
  joints: Trace[];
  /**
   * In a sentence or two.
   */
  message: string;
  /**
   * How far it goes, low and high, within what was asked. Null if it goes round, or nothing stops it either way.
   *
   * @minItems 2
   * @maxItems 2
   */
  range: number[] | null;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * The places on the way where the constraints lose rank, so that the linkage may change branch or give way.
   */
  singular: number[];
  /**
   * What ends the range, the low end first. An end with no stop is where the sweep was asked to end, or gave up.
   */
  stops: SweepStop[];
}
/**
 * The design at one place of a stroke.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SweepFrame".
 */
export interface SweepFrame {
  /**
   * The place.
   */
  at: number;
  /**
   * The bodies that are not where the design has them.
   */
  poses: SettledPose[];
}
/**
 * One coordinate of one joint through a stroke.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Trace".
 */
export interface Trace {
  coordinate: Coordinate;
  /**
   * The joint's id.
   */
  joint: string;
  /**
   * One for each frame, measured as its `limits` are.
   */
  values: number[];
}
/**
 * An end of a stroke.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SweepStop".
 */
export interface SweepStop {
  /**
   * Where it is.
   */
  at: number;
  cause: StopCause;
  /**
   * The joints that are at their limits, or the constraints and couplings that lock.
   */
  constraints: string[];
}
/**
 * Where a drag ends. The document is not changed.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "DragAtRevision".
 */
export interface DragAtRevision {
  /**
   * How far that is from the target.
   */
  distance: number;
  point: Coordinates;
  /**
   * The bodies that are not where the design has them.
   */
  poses: SettledPose[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * What can move in a design, what repeats or conflicts, and why. Every list is in document order.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Report".
 */
export interface Report {
  /**
   * The findings in words, worst first. They follow `placed` where there is one.
   */
  diagnostics: Diagnostic[];
  /**
   * The degrees of freedom: `placed.dof` if there is one, else `generic.dof`.
   */
  dof: number;
  generic: Generic;
  /**
   * The figures at the actual geometry; null if a constraint has none, or if only the count was asked for.
   */
  placed: Placed | null;
  /**
   * The verdict in one line, for a status bar.
   */
  summary: string;
}
/**
 * Points and curves in a plane, and the relations and dimensions between them.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Sketch".
 */
export interface Sketch {
  /**
   * Where an editor finds this schema.
   */
  $schema?: string | null;
  /**
   * The relations and dimensions. Of two that repeat each other, the later is the one called redundant.
   */
  constraints: SketchConstraint[];
  /**
   * What the sketch is, for people.
   */
  description?: string | null;
  /**
   * The points and curves, as they stand.
   */
  elements: SketchElement[];
  /**
   * What the file that this sketch was read from holds, and the sketch does not.
   */
  notModelled?: Note[];
  /**
   * What counts as zero, relative to the mean size of an element. The default is 1e-6.
   */
  tolerance?: number | null;
  /**
   * The unit of every length, which messages then give.
   */
  unit?: Unit | null;
  /**
   * The format version: 1.
   */
  version: number;
}
/**
 * A relation or a dimension of a sketch.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchConstraint".
 */
export interface SketchConstraint {
  /**
   * Unique among the constraints.
   */
  id: string;
  kind: SketchConstraintKind;
  /**
   * The name to use in messages, in place of the id.
   */
  label?: string | null;
  /**
   * The client's own data, kept and never read.
   */
  meta?: unknown;
  /**
   * Elements, their parts such as `base.start` and `hole.centre`, or `origin`, `x-axis` and `y-axis`.
   */
  on: string[];
  /**
   * Whether the dimension only measures. It then needs no value.
   */
  reference?: boolean;
  /**
   * Whether it is switched off.
   */
  suppressed?: boolean;
  /**
   * The size of a dimension. An angle is in degrees, anticlockwise.
   */
  value?: number | null;
}
/**
 * A point or a curve of a sketch.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchElement".
 */
export interface SketchElement {
  /**
   * Where a point is.
   *
   * @minItems 2
   * @maxItems 2
   */
  at?: number[] | null;
  /**
   * The centre of a circle, an ellipse or a hyperbola.
   *
   * @minItems 2
   * @maxItems 2
   */
  centre?: number[] | null;
  /**
   * Whether it is only an aid. It is drawn dashed, and its freedoms count like any other's.
   */
  construction?: boolean;
  /**
   * The degree of a spline.
   */
  degree?: number | null;
  /**
   * Where it ends.
   *
   * @minItems 2
   * @maxItems 2
   */
  end?: number[] | null;
  /**
   * Whether it is no part of the sketch and cannot move, as an edge of the solid that the sketch lies on.
   */
  external?: boolean;
  /**
   * The focus of a parabola.
   *
   * @minItems 2
   * @maxItems 2
   */
  focus?: number[] | null;
  /**
   * Unique among the elements. It has no full stop, and is not `origin`, `x-axis` or `y-axis`.
   */
  id: string;
  kind: SketchElementKind;
  /**
   * Its distinct knots, ascending. The default is evenly spaced.
   */
  knots?: number[] | null;
  /**
   * The name to use in messages, in place of the id.
   */
  label?: string | null;
  /**
   * The client's own data, kept and never read.
   */
  meta?: unknown;
  /**
   * How often each knot counts. The default is once, but an open spline ends at its first and last poles.
   */
  multiplicities?: number[] | null;
  /**
   * Whether the spline closes smoothly on itself.
   */
  periodic?: boolean;
  /**
   * Its control points.
   */
  poles?: number[][] | null;
  /**
   * The radius of a circle, or half the minor axis of an ellipse or a hyperbola.
   */
  radius?: number | null;
  /**
   * Where a line or an arc starts.
   *
   * @minItems 2
   * @maxItems 2
   */
  start?: number[] | null;
  /**
   * Where a conic crosses its major axis.
   *
   * @minItems 2
   * @maxItems 2
   */
  vertex?: number[] | null;
  /**
   * One for each pole. Where they are given, each is a freedom.
   */
  weights?: number[] | null;
}
/**
 * A sketch just after a change.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchEdited".
 */
export interface SketchEdited {
  /**
   * Its revision.
   */
  revision: number;
}
/**
 * A shared sketch as it stands.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchJoined".
 */
export interface SketchJoined {
  /**
   * Its revision. Each `sketch/changed` goes on from here.
   */
  revision: number;
  sketch: Sketch;
  /**
   * The last `sequence` of each author of stamped edits.
   */
  stamps: {
    [k: string]: number;
  };
}
/**
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchExportedAtRevision".
 */
export interface SketchExportedAtRevision {
  /**
   * The revision of the document that was read.
   */
  revision: number;
  sketch: Sketch;
}
/**
 * The verdict on a sketch. Where there is a conflict, the figures leave out its likeliest culprit.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchReportAtRevision".
 */
export interface SketchReportAtRevision {
  /**
   * The findings, the worst first.
   */
  diagnostics: SketchDiagnostic[];
  /**
   * The degrees of freedom. Motion of the whole sketch counts.
   */
  dof: number;
  /**
   * The elements that are not simply defined, in document order.
   */
  elements: ElementVerdict[];
  /**
   * For a sketch of points and distances alone: the freedoms that it would have in general position.
   */
  genericDof?: number | null;
  /**
   * What the reference dimensions measure.
   */
  measured: Measurement[];
  /**
   * The elements that have to move to meet the constraints, as they then stand.
   */
  moved: SketchElement[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
  state: SketchState;
  /**
   * The verdict in one line, the worst news first.
   */
  summary: string;
}
/**
 * One finding about a sketch.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchDiagnostic".
 */
export interface SketchDiagnostic {
  code: Code;
  /**
   * The ids of the constraints concerned. The first is the one to look at.
   */
  constraints: string[];
  /**
   * For a conflict: each constraint whose removal alone ends it, the likeliest first.
   */
  culprits?: Culprit[];
  /**
   * The ids of the elements that those are on.
   */
  elements: string[];
  /**
   * Unique in its report, and the same after edits that leave the finding standing.
   */
  id: string;
  /**
   * The finding, for people.
   */
  message: string;
  /**
   * For a redundancy: how many conditions of the first constraint repeat.
   */
  repeated?: number | null;
  severity: Severity;
  /**
   * For a conflict with no culprit: constraints whose removal together ends it.
   */
  together?: string[];
  /**
   * Whether a list was cut short, at 200 ids, or not worked out.
   */
  truncated?: boolean;
}
/**
 * A constraint whose removal alone ends a conflict.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Culprit".
 */
export interface Culprit {
  /**
   * The constraint's id.
   */
  id: string;
  /**
   * For a dimension among the first few: a value at which it agrees with all the rest.
   */
  needs?: number | null;
}
/**
 * The verdict on one element.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ElementVerdict".
 */
export interface ElementVerdict {
  /**
   * Its points that can move, and its sizes that can change.
   */
  free: SketchFreedom[];
  /**
   * The same in words, where there are any.
   */
  how?: string | null;
  /**
   * The element's id.
   */
  id: string;
  state: ElementState;
}
/**
 * One thing about an element that can change.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchFreedom".
 */
export interface SketchFreedom {
  /**
   * For a point with one: the unit direction in which it moves.
   *
   * @minItems 2
   * @maxItems 2
   */
  along?: number[] | null;
  /**
   * In how many independent ways it changes: 1, or for a point 2.
   */
  dof: number;
  /**
   * A point such as `at`, `start`, `centre` or `pole2`; or `length`, `direction`, `radius` or a weight such as `weight2`.
   */
  part: string;
}
/**
 * What a reference dimension measures.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Measurement".
 */
export interface Measurement {
  /**
   * The dimension's id.
   */
  id: string;
  /**
   * Its size where the constraints hold.
   */
  value: number;
}
/**
 * What could be done about a sketch. Each suggestion has been tried.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchAdviceAtRevision".
 */
export interface SketchAdviceAtRevision {
  /**
   * Constraints that together define the sketch fully as it stands, with none redundant. There are none if it is
   * defined already, has a conflict or something left out, or has more than 200 freedoms, or if none were found.
   */
  finish: SketchConstraint[];
  /**
   * Ways to end the first ten conflicts and redundancies.
   */
  fixes: SketchFix[];
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * A way to end one finding.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchFix".
 */
export interface SketchFix {
  /**
   * The id of the diagnostic that it ends.
   */
  diagnostic: string;
  /**
   * Its degrees of freedom afterwards.
   */
  dof: number;
  /**
   * The edits that do it.
   */
  edits: SketchEdit[];
  /**
   * The summary of the sketch afterwards.
   */
  summary: string;
  /**
   * What to do, for people.
   */
  title: string;
}
/**
 * What a constraint would do, if it were added.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchProbeAtRevision".
 */
export interface SketchProbeAtRevision {
  /**
   * The findings that would be new.
   */
  diagnostics: SketchDiagnostic[];
  /**
   * The degrees of freedom that the sketch would have.
   */
  dof: number;
  effect: SketchEffect;
  /**
   * For a dimension: what it measures now.
   */
  measures?: number | null;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  /**
   * The summary that it would have.
   */
  summary: string;
}
/**
 * Where a drag ends. The sketch itself is not changed.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchDragAtRevision".
 */
export interface SketchDragAtRevision {
  /**
   * Where the point gets to.
   *
   * @minItems 2
   * @maxItems 2
   */
  at: number[];
  /**
   * Whether it could go no nearer, as against the effort having run out.
   */
  finished: boolean;
  /**
   * The elements that move, as they then stand.
   */
  moved: SketchElement[];
  /**
   * Whether that is the target.
   */
  reached: boolean;
  /**
   * The revision of the document that was read.
   */
  revision: number;
}
/**
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchPictureAtRevision".
 */
export interface SketchPictureAtRevision {
  advice: SketchAdvice;
  /**
   * Its elements as lines, once it is solved.
   */
  outlines: Outline[];
  report: SketchReport;
  /**
   * The revision of the document that was read.
   */
  revision: number;
  sketch: Sketch;
}
/**
 * What could be done about a sketch. Each suggestion has been tried.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchAdvice".
 */
export interface SketchAdvice {
  /**
   * Constraints that together define the sketch fully as it stands, with none redundant. There are none if it is
   * defined already, has a conflict or something left out, or has more than 200 freedoms, or if none were found.
   */
  finish: SketchConstraint[];
  /**
   * Ways to end the first ten conflicts and redundancies.
   */
  fixes: SketchFix[];
}
/**
 * One element as it stands once the sketch is solved. An unknown element has none.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "Outline".
 */
export interface Outline {
  /**
   * The element's id.
   */
  id: string;
  /**
   * Points along it. A point has one.
   */
  path: number[][];
  /**
   * The points by which it is drawn, under the names that a report gives them.
   */
  points: {
    /**
     * @minItems 2
     * @maxItems 2
     */
    [k: string]: number[];
  };
}
/**
 * The verdict on a sketch. Where there is a conflict, the figures leave out its likeliest culprit.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchReport".
 */
export interface SketchReport {
  /**
   * The findings, the worst first.
   */
  diagnostics: SketchDiagnostic[];
  /**
   * The degrees of freedom. Motion of the whole sketch counts.
   */
  dof: number;
  /**
   * The elements that are not simply defined, in document order.
   */
  elements: ElementVerdict[];
  /**
   * For a sketch of points and distances alone: the freedoms that it would have in general position.
   */
  genericDof?: number | null;
  /**
   * What the reference dimensions measure.
   */
  measured: Measurement[];
  /**
   * The elements that have to move to meet the constraints, as they then stand.
   */
  moved: SketchElement[];
  state: SketchState;
  /**
   * The verdict in one line, the worst news first.
   */
  summary: string;
}
/**
 * What an error says beside its code and message.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "ErrorData".
 */
export interface ErrorData {
  /**
   * The column in that line, in characters from 1.
   */
  column?: number | null;
  /**
   * The line of a `file` where the fault lies, from 1.
   */
  line?: number | null;
  /**
   * The same, as keys and indices.
   */
  path?: unknown[] | null;
  /**
   * Where in the params the fault lies, such as `edits[3].constraint.kind`.
   */
  place?: string | null;
  /**
   * The document's revision, when `ifRevision` was another.
   */
  revision?: number | null;
}
/**
 * The verdict on a document, and how its diagnostics differ from those that this client was last sent.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "DesignDiagnostics".
 */
export interface DesignDiagnostics {
  /**
   * The document.
   */
  uri: string;
  /**
   * The revision that was analysed. Some may be skipped, but never the newest.
   */
  revision: number;
  /**
   * One line for a status bar.
   */
  summary: string;
  /**
   * The degrees of freedom; null if the analysis failed.
   */
  dof: number | null;
  /**
   * The diagnostics that are new or have changed.
   */
  added: Diagnostic[];
  /**
   * The ids of those that are gone.
   */
  removed: string[];
  /**
   * Why the analysis failed, if it did. The only diagnostic is then `analysis-failed`.
   */
  failure?: string | null;
}
/**
 * The document has a new revision, made by another client or by a stamped call of this one. To a watcher it also says
 * that the document has been opened again, at any revision.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "DesignChanged".
 */
export interface DesignChanged {
  /**
   * The document.
   */
  uri: string;
  /**
   * The revision that the change made.
   */
  revision: number;
  /**
   * The edits that lead to it from the revision before.
   */
  edits: Edit[];
  /**
   * The whole design, when edits cannot express the change. `edits` is then empty.
   */
  design?: Design | null;
  /**
   * The stamp of the call that made the change.
   */
  stamp?: Stamp | null;
}
/**
 * The same as `design/changed`, for a sketch.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "SketchChanged".
 */
export interface SketchChanged {
  /**
   * The document.
   */
  uri: string;
  /**
   * The revision that the change made.
   */
  revision: number;
  /**
   * The edits that lead to it from the revision before.
   */
  edits: SketchEdit[];
  /**
   * The whole sketch, when it was replaced. `edits` is then empty.
   */
  sketch?: Sketch | null;
  /**
   * The stamp of the call that made the change.
   */
  stamp?: Stamp | null;
}
/**
 * The last client has left a document that this one watches. A `design/changed` follows if it is shared again.
 *
 * This interface was referenced by `Methods`'s JSON-Schema
 * via the `definition` "DesignClosed".
 */
export interface DesignClosed {
  /**
   * The document.
   */
  uri: string;
}
