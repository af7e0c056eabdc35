/** Functions that spell the design format. The server validates what they return. */

import type { Body, Constraint, Design, Element, File, Kind, Pose } from "./types.js";

/** A design, by default an empty one in 3D. */
export function design(bodies: Body[] = [], constraints: Constraint[] = [], dimension: 2 | 3 = 3): Design {
  return { version: 1, dimension, bodies, constraints };
}

/** A file in any format that the server reads, to give in place of a design. */
export function file(name: string, content: string | Uint8Array): File {
  return typeof content === "string" ? { name, text: content } : { name, base64: base64(content) };
}

/** A rigid part. It is turned by `quaternion` in 3D, and by `angle` (degrees) in 2D. */
export function body(id: string, options: Pick<Body, "grounded" | "label"> & Pose = {}): Body {
  const { grounded, label, ...pose } = options;
  return { id, ...(label && { label }), ...(grounded && { grounded }), ...(Object.keys(pose).length > 0 && { pose }) };
}

/** A mate or a joint, with an element in each body's own coordinates. One element serves for both bodies. */
export function constraint(
  id: string,
  kind: Kind,
  bodies: [string, string],
  geometry?: Element | [Element, Element],
  options: Pick<Constraint, "value" | "label"> = {},
): Constraint {
  const built: Constraint = { id, kind, bodies, ...options };
  if (geometry) built.geometry = Array.isArray(geometry) ? geometry : [geometry, geometry];
  return built;
}

/** A point, or a ball joint's centre. */
export function point(at: Iterable<number>): Element {
  return { point: [...at] };
}

/** A line, or a joint's axis. `reference` is a direction across it, which fixes the turn about it. */
export function axis(through: Iterable<number>, direction: Iterable<number>, reference?: Iterable<number>): Element {
  return { point: [...through], direction: [...direction], ...(reference && { reference: [...reference] }) };
}

/** A plane. */
export function plane(through: Iterable<number>, normal: Iterable<number>): Element {
  return axis(through, normal);
}

export function base64(bytes: Uint8Array): string {
  const chunks = [];
  // A function takes only so many arguments.
  for (let start = 0; start < bytes.length; start += 8192) {
    chunks.push(String.fromCharCode(...bytes.subarray(start, start + 8192)));
  }
  return btoa(chunks.join(""));
}
