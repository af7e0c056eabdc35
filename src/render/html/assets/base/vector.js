// Vectors in space. A 2D design lies in the plane z = 0.

/** @typedef {readonly [number, number, number]} Vector */

/** @type {Vector} */
export const ORIGIN = [0, 0, 0];

/** @type {Vector} */
export const UP = [0, 0, 1];

/** @type {(coordinates: readonly number[]) => Vector} */
export const toVector = ([x = 0, y = 0, z = 0]) => [x, y, z];

/** @type {(a: Vector, b: Vector, times?: number) => Vector} */
export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]];

/** @type {(a: Vector, b: Vector) => Vector} */
export const minus = (a, b) => plus(a, b, -1);

/** @type {(a: Vector, times: number) => Vector} */
export const scaled = (a, times) => plus(ORIGIN, a, times);

/** @type {(a: Vector, b: Vector) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Vector, b: Vector) => Vector} */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @type {(a: Vector) => number} */
export const norm = (a) => Math.hypot(...a);

/** @type {(a: Vector) => Vector} */
export const unit = (a) => scaled(a, 1 / (norm(a) || 1));

/**
 * Two unit vectors across `axis` and across each other. The first is level, so that it stays in a 2D design's plane.
 * @param {Vector} axis
 * @returns {[Vector, Vector]}
 */
export function across(axis) {
  const level = cross(UP, axis);
  const first = unit(norm(level) > 1e-3 ? level : cross([0, 1, 0], axis));
  return [first, cross(axis, first)];
}

/** @param {Vector[]} points */
export function centroid(points) {
  return points.reduce((sum, point) => plus(sum, point, 1 / points.length), ORIGIN);
}

/**
 * Twice the distance from the points' centroid to the farthest of them.
 * @param {Vector[]} points
 */
export function extent(points) {
  const middle = centroid(points);
  return 2 * points.reduce((most, point) => Math.max(most, norm(minus(point, middle))), 0);
}
