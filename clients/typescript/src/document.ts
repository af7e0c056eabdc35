/** A design that is open on the server. */

import { sourceParams } from "./link.js";
import { OpenDocument } from "./open-document.js";
import type { Body, Constraint, Coupling, Design, Edit, File, Methods } from "./types.js";

type Result<Name extends string> = `design/${Name}` extends keyof Methods ? Methods[`design/${Name}`]["result"] : never;
type OtherRead = "circuits" | "extract" | "factors" | "pebbles";

export type SweepOptions = Omit<Methods["design/sweep"]["params"], "uri" | "id">;

export interface EditOptions {
  /** Refuses the edit if the document has moved on from this revision. */
  ifRevision?: number;
}

/**
 * A design that the server keeps analysed. Get one from `Client.open` or `Client.join`.
 *
 * Calls take effect in the order made, awaited or not. An edit is applied when it resolves, and the analysis follows.
 */
export class Document extends OpenDocument {
  /** A copy of the design as it stands. This needs no server. */
  design(): Design {
    return structuredClone(this.link.replica.snapshot().design);
  }

  /** Adds a body. */
  addBody(body: Body, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "addBody", body }], options);
  }

  /** Adds a constraint, and says by counting alone what it repeats. */
  async addConstraint(constraint: Constraint, options?: EditOptions): Promise<Result<"addConstraint">> {
    const { id } = constraint;
    const params = { ...options, constraint };
    const { repeated, ...added } = await this.link.edit<Result<"addConstraint">>("addConstraint", params);
    if (!repeated) return added;
    // The reply that had the figures was lost with its connection.
    const { circuits } = await this.read("circuits", { constraint: id });
    const others = circuits.flatMap((circuit) => circuit.with.map(([other]) => other)).filter((other) => other !== id);
    return { ...added, redundant: circuits.length, circuit: [...new Set(others)] };
  }

  /** Removes a constraint. */
  removeConstraint(id: string, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "removeConstraint", id }], options);
  }

  /** Adds a coupling. */
  addCoupling(coupling: Coupling, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "addCoupling", coupling }], options);
  }

  /** Removes a coupling. */
  removeCoupling(id: string, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "removeCoupling", id }], options);
  }

  /** Adds a drive. */
  addDrive(drive: Coupling, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "addDrive", drive }], options);
  }

  /** Removes a drive. */
  removeDrive(id: string, options?: EditOptions): Promise<Result<"edit">> {
    return this.edit([{ op: "removeDrive", id }], options);
  }

  /** Applies all of the edits, or none. */
  edit(edits: Edit[], options?: EditOptions): Promise<Result<"edit">> {
    return this.link.edit("edit", { ...options, edits });
  }

  /** Makes the document equal to `source`. Only the difference is analysed again. */
  replace(source: Design | File, options?: EditOptions): Promise<Result<"replace">> {
    return this.link.edit("replace", { ...options, ...sourceParams(source) });
  }

  /** What adding the constraint would do. Changes nothing. */
  probe(constraint: Constraint): Promise<Result<"probe">> {
    return this.link.read("probe", { constraint });
  }

  /** The whole report. */
  report(): Promise<Result<"report">> {
    return this.link.read("report", {});
  }

  /** For a constraint, why it is redundant and the fixes. For a body, how it can move. */
  explain(id: string): Promise<Result<"explain">> {
    return this.link.read("explain", { id });
  }

  /** The free motions, and each body's freedoms. */
  motions(): Promise<Result<"motions">> {
    return this.link.read("motions", {});
  }

  /** Edits that leave nothing repeated and keep the motion, for one call of `edit`. Changes nothing. */
  plan(): Promise<Result<"plan">> {
    return this.link.read("plan", {});
  }

  /** How far a joint or a drive goes, and what stops it. Changes nothing. */
  sweep(id: string, options?: SweepOptions): Promise<Result<"sweep">> {
    return this.link.read("sweep", { ...options, id });
  }

  /** The poses that bring a point, in the body's coordinates, nearest a target in the world. Changes nothing. */
  drag(body: string, point: Iterable<number>, target: Iterable<number>): Promise<Result<"drag">> {
    return this.link.read("drag", { body, point: [...point], target: [...target] });
  }

  /** The protocol's other reads: `design/<method>`. */
  read<Name extends OtherRead>(
    method: Name,
    params?: Omit<Methods[`design/${Name}`]["params"], "uri">,
  ): Promise<Result<Name>> {
    return this.link.read(method, params ?? {});
  }
}
