// SVG path data for shapes on the screen.

/** @import { Pixel } from "./camera.js" */

/** @type {(a: Pixel, b: Pixel, times?: number) => Pixel} */
export const shifted = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];

/** @type {(a: Pixel, b: Pixel) => Pixel} */
export const halfway = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** @type {(a: Pixel, b: Pixel) => number} */
export const apart = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** @type {(from: Pixel, to: Pixel) => Pixel} */
export const toward = (from, to) => shifted([0, 0], shifted(to, from, -1), 1 / (apart(from, to) || 1));

/** @type {(a: Pixel) => Pixel} */
export const sideways = ([x, y]) => [-y, x];

/** @type {(a: Pixel) => string} */
const spelt = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** @type {(points: Pixel[]) => string} */
export const polyline = (points) => `M${points.map(spelt).join("L")}`;

/** @type {(points: Pixel[]) => string} */
export const polygon = (points) => `${polyline(points)}Z`;

/** @type {(from: Pixel, control: Pixel, to: Pixel) => string} */
export const curve = (from, control, to) => `M${spelt(from)}Q${spelt(control)} ${spelt(to)}`;

/** @type {(centre: Pixel, r: number) => string} */
export const circle = ([x, y], r) => `M${spelt([x - r, y])}a${r} ${r} 0 1 1 ${2 * r} 0a${r} ${r} 0 1 1 ${-2 * r} 0Z`;

/** @type {(centre: Pixel, r: number) => string} */
export const square = ([x, y], r) => `M${spelt([x - r, y - r])}h${2 * r}v${2 * r}h${-2 * r}Z`;

/**
 * @param {Pixel} tip
 * @param {Pixel} direction Of length 1.
 * @param {number} length
 */
export function arrowhead(tip, direction, length) {
  const [base, side] = [shifted(tip, direction, -length), sideways(direction)];
  return polygon([tip, shifted(base, side, 0.4 * length), shifted(base, side, -0.4 * length)]);
}

/**
 * The draughtsman's sign for the ground: a line with hatching under it.
 * @param {Pixel} middle
 * @param {number} r
 */
export function hatching([x, y], r) {
  const strokes = [-0.6, -0.1, 0.4, 0.9].map((at) => `M${spelt([x + at * r, y])}l${-0.4 * r} ${0.5 * r}`);
  return `M${spelt([x - r, y])}h${2 * r}${strokes.join("")}`;
}

/**
 * The corners of the convex hull, by Andrew's monotone chain.
 * @param {Pixel[]} points
 */
export function convexHull(points) {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 3 ? sorted : [...halfHull(sorted), ...halfHull(sorted.toReversed())];
}

/** @param {Pixel[]} sorted */
function halfHull(sorted) {
  /** @type {Pixel[]} */
  const chain = [];
  for (const c of sorted) {
    for (let [a, b] = chain.slice(-2); a && b; [a, b] = chain.slice(-2)) {
      if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) break;
      chain.pop();
    }
    chain.push(c);
  }
  return chain.slice(0, -1);
}

/**
 * A plate with rounded corners that holds `points` with `r` to spare.
 * @param {Pixel[]} points
 * @param {number} r
 */
export function plate(points, r) {
  const corners = convexHull(points).filter((corner, i, all) => apart(corner, all.at(i - 1) ?? corner) > 0.5);
  if (corners.length < 2) return circle(points[0] ?? [0, 0], r);
  const arcs = corners.map((corner, i) => {
    const [before, after] = [corners.at(i - 1) ?? corner, corners[(i + 1) % corners.length] ?? corner];
    const from = shifted(corner, sideways(toward(before, corner)), -r);
    const to = shifted(corner, sideways(toward(corner, after)), -r);
    return `${spelt(from)}A${r} ${r} 0 0 1 ${spelt(to)}`;
  });
  return `M${arcs.join("L")}Z`;
}
