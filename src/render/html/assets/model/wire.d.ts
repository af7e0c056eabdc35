// The JSON that the page is given, as far as it reads it. protocol/openrpc.json is the full description.

export interface Pose {
  position?: number[];
  quaternion?: { w: number; x: number; y: number; z: number };
  angle?: number;
}

export interface Body {
  id: string;
  label?: string;
  grounded?: boolean;
  pose?: Pose;
}

export interface GeometricElement {
  point?: number[];
  direction?: number[];
  reference?: number[];
}

export interface Constraint {
  id: string;
  label?: string;
  kind: string;
  bodies: [string, string];
  geometry?: [GeometricElement, GeometricElement];
  value?: number;
  suppressed?: boolean;
}

export type Coordinate = "turn" | "slide";

/** A coupling, or a drive. */
export interface Coupling {
  id: string;
  label?: string;
  terms: { joint: string; coordinate: Coordinate; factor?: number }[];
  suppressed?: boolean;
}

export interface Design {
  unit?: string;
  couplings?: Coupling[];
  drives?: Coupling[];
  description?: string;
  dimension?: number;
  bodies: Body[];
  constraints: Constraint[];
}

export type Severity = "error" | "warning" | "info";

export interface Diagnostic {
  id: string;
  code: string;
  severity: Severity;
  message: string;
  constraints: string[];
  bodies: string[];
  /** Of a conflict: each constraint whose removal alone ends it, the likeliest first. */
  culprits?: string[];
  reading?: Reading;
  truncated?: boolean;
}

export type Role = "given" | "constructed" | "common" | "motion";

/** The points and lines of a special position, in the coordinates of `body`. */
export interface Reading {
  body: string;
  points: { role: Role; point: number[]; label?: string }[];
  lines: { role: Role; point: number[]; direction: number[] }[];
}

export interface BodyPose {
  body: string;
  pose: Pose;
}

export interface Figures {
  dof: number;
  redundant: { constraint: string; rows: number }[];
  rigid: { bodies: string[]; contextual: boolean }[];
  poses?: BodyPose[];
  /** The constraints of conflicts that the figures leave out. */
  leftOut?: string[];
}

export interface Report {
  summary: string;
  dof: number;
  generic: Figures;
  placed: Figures | null;
  diagnostics: Diagnostic[];
}

export interface Motion {
  description: string;
  constraints: string[];
  spin: boolean;
  instantaneous: boolean;
  twists: { body: string; angular: number[]; linear: number[] }[];
}

export interface BodyFreedom {
  id: string;
  base: string | null;
  status: "grounded" | "reference" | "fixed" | "spins" | "moves" | "floating";
  summary: string;
}

export interface Motions {
  motions: Motion[];
  truncated: boolean;
  bodies: BodyFreedom[];
}

export type Row = [constraint: string, index: number];

export interface Pebbles {
  vertices: { bodies: string[]; free: { angular: number; blind: number } }[];
  rows: { row: Row; from: number; to: number; colour: "aqua" | "tan" }[];
  rejected: Row[];
}

export interface Factor {
  rows: Row[];
  polynomial: string | null;
  vanishes: { relation: string; description: string } | null;
  distance: number | null;
  cause?: string;
  reading?: Reading;
}

export interface Factors {
  factors: Factor[];
}

export interface Frame {
  at: number;
  poses: BodyPose[];
}

export interface Trace {
  joint: string;
  coordinate: Coordinate;
  values: number[];
}

export interface Stroke {
  id: string;
  coordinate: Coordinate | null;
  message: string;
  range: [number, number] | null;
  stops: { at: number; cause: "lock" | "limit" }[];
  singular: number[];
  frames: Frame[];
  joints: Trace[];
  /** A written page had room for only one turn of it. */
  partial?: boolean;
}

export interface Drag {
  poses: BodyPose[];
  point: number[];
}

/** What a served page asks, to move the design that it shows. */
export interface Mover {
  sweep(input: { id: string; coordinate: Coordinate | null }, signal: AbortSignal): Promise<Stroke>;
  drag(body: string, point: number[], target: number[]): Promise<Drag>;
}

/** A result, or the sentence that says why there is none. */
export type OrReason<T> = T | string;

/** What the pictures need of a design. */
export interface Scene {
  design: Design;
  report: Report;
  motions: OrReason<Motions>;
  /** The size of the whole, where `design` and `report` are an excerpt. */
  whole?: Size;
}

/** One revision of a design, and what is known of it. */
export interface Snapshot extends Scene {
  title: string;
  pebbles: OrReason<Pebbles>;
  factors: OrReason<Factors>;
  fixes: Choices[];
  /** Only on a written page. */
  strokes?: Stroke[];
}

/** What could be done about one diagnostic. */
export interface Choices {
  diagnostic: string;
  fixes: OrReason<Choice[]>;
  truncated: boolean;
}

export interface Choice {
  description: string;
  /** Those that it changes or removes. */
  constraints: string[];
  /** The design as it would then be. */
  preview: OrReason<Scene>;
}

export interface Explanation {
  fixes: { description: string; edits: { id?: string; constraint?: Constraint }[] }[];
  truncated: boolean;
}

export interface Size {
  bodies: number;
  /** Suppressed ones are not counted. */
  constraints: number;
  diagnostics: number;
}

/** What the page calls on a server, and the results. */
export interface Methods {
  initialize: unknown;
  "design/open": unknown;
  "design/join": unknown;
  "design/edit": unknown;
  "design/close": unknown;
  "sketch/join": unknown;
  "sketch/picture": import("../sketch/wire.js").Picture;
  "server/ping": unknown;
  "design/explain": Explanation;
  "design/export": { revision: number; design: Design };
  "design/report": Report & { revision: number };
  "design/motions": Motions;
  "design/sweep": Stroke;
  "design/drag": Drag;
  "design/pebbles": Pebbles;
  "design/factors": Factors;
}
