/** A sketch that is open on the server. */

import type { EditOptions } from "./document.js";
import { OpenDocument } from "./open-document.js";
import type { File, Methods, Sketch, SketchConstraint, SketchEdit, SketchElement } from "./types.js";

type Result<Name extends string> = `sketch/${Name}` extends keyof Methods ? Methods[`sketch/${Name}`]["result"] : never;

export function sketchParams(source: Sketch | File): object {
  return "name" in source ? { file: source } : { sketch: source };
}

/**
 * A sketch that the server keeps analysed. Get one from `Client.openSketch` or `Client.joinSketch`.
 *
 * Calls take effect in the order made, awaited or not. In a verdict, the `bodies` are elements.
 */
export class SketchDocument extends OpenDocument {
  /** A copy of the sketch as it stands. This needs no server. */
  sketch(): Sketch {
    return structuredClone(this.link.replica.snapshot().design) as unknown as Sketch;
  }

  /** Adds elements and constraints, as one revision. */
  add(...items: (SketchElement | SketchConstraint)[]): Promise<Result<"edit">> {
    return this.edit(
      items.map((item) =>
        "on" in item ? { op: "addConstraint", constraint: item } : { op: "addElement", element: item },
      ),
    );
  }

  /** Applies all of the edits, or none. */
  edit(edits: SketchEdit[], options?: EditOptions): Promise<Result<"edit">> {
    return this.link.edit("edit", { ...options, edits });
  }

  /** Makes the document equal to `source`. */
  replace(source: Sketch | File, options?: EditOptions): Promise<Result<"replace">> {
    return this.link.edit("replace", { ...options, ...sketchParams(source) });
  }

  /** The whole report, with what is free and how, and the culprits of each conflict. */
  report(): Promise<Result<"report">> {
    return this.link.read("report", {});
  }

  /** Fixes that have been tried, and the constraints that would finish the sketch. */
  advice(): Promise<Result<"advice">> {
    return this.link.read("advice", {});
  }

  /** What adding the constraint would do. Changes nothing. */
  probe(constraint: SketchConstraint): Promise<Result<"probe">> {
    return this.link.read("probe", { constraint });
  }

  /** The geometry that brings a point such as `"base.end"` nearest to a target. Changes nothing. */
  drag(point: string, to: [number, number]): Promise<Result<"drag">> {
    return this.link.read("drag", { point, to });
  }
}
