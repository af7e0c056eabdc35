// The points and lines that show why a position is special, drawn over the skeleton.

import { svg } from "../base/dom.js";
import { centroid, dot, extent, minus, norm, plus, toVector } from "../base/vector.js";
import { inWorld, rotated } from "../model/poses.js";
import { URGENCY } from "./emphasis.js";
import { circle, polyline } from "./paths.js";

/** @import { Vector } from "../base/vector.js" */
/** @import { Pose, Reading, Role } from "../model/wire.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Label } from "./labels.js" */

/** @typedef {{role: Role, point: Vector, direction?: Vector, label?: string, element: SVGElement}} Mark In the world. */

/** In sizes of the mechanism. Bringing a point from further off into view would shrink the parts too much. */
const FARTHEST_FRAMED = 2;
/** @type {Record<Role, number>} In pixels. A part often turns about a point that is marked already. */
const MARK_RADII = { given: 3, constructed: 4.5, common: 5.5, motion: 9 };

export class Marks {
  layer = svg("g", { class: "reading" });
  /** @type {Mark[]} */
  #marks;
  #middle;
  #size;

  /**
   * @param {Reading | undefined} reading
   * @param {Pose | undefined} pose That of its body.
   * @param {Vector[]} around The points of the mechanism.
   */
  constructor(reading, pose, around) {
    this.#middle = centroid(around);
    this.#size = extent(around);
    const lines = (reading?.lines ?? []).map(({ role, point, direction }) => ({
      role,
      point: inWorld(pose, toVector(point)),
      direction: rotated(pose, toVector(direction)),
      element: svg("path", { class: `straight ${role}` }),
    }));
    const points = (reading?.points ?? []).map(({ role, point, label }) => ({
      role,
      point: inWorld(pose, toVector(point)),
      label,
      element: svg("path", { class: `point ${role}` }),
    }));
    this.#marks = [...lines, ...points];
    this.layer.replaceChildren(...this.#marks.map(({ element }) => element));
  }

  /** The points to bring into view: each point, and the nearest of each line. */
  framed() {
    const isNear = (/** @type {Vector} */ point) => norm(minus(point, this.#middle)) <= FARTHEST_FRAMED * this.#size;
    return this.#marks.map((mark) => this.#nearest(mark)).filter(isNear);
  }

  /** @type {(camera: Camera) => Label[]} */
  labels(camera) {
    return this.#marks.flatMap(({ label: text, point }) => {
      const at = () => camera.project(point);
      return text ? [{ text, style: "mark lit", urgency: URGENCY.mark, clearance: 11, at }] : [];
    });
  }

  /** @param {Camera} camera */
  draw(camera) {
    const reach = Math.max(2 * FARTHEST_FRAMED * this.#size, (camera.width + camera.height) / camera.scale);
    for (const mark of this.#marks) {
      const [{ role, direction, element }, point] = [mark, this.#nearest(mark)];
      const ends = direction && [-reach, reach].map((along) => camera.project(plus(point, direction, along)));
      element.setAttribute("d", ends ? polyline(ends) : circle(camera.project(point), MARK_RADII[role]));
    }
  }

  /** @param {Mark} mark */
  #nearest({ point, direction }) {
    return direction ? plus(point, direction, dot(minus(this.#middle, point), direction)) : point;
  }
}
