// Thousands of parts and constraints as two paths. With an element for each, a browser could not turn them smoothly.

import { svg } from "../base/dom.js";
import { apart, polygon, polyline } from "./paths.js";

/** @import { Pixel } from "./camera.js" */

/** @typedef {{key: string, points: () => Pixel[]}} Member */

const WITHIN_REACH = 8;

export class Crowd {
  #lines = svg("path", { class: "lines" });
  #dots = svg("path", { class: "dots" });
  layer = svg("g", { class: "crowd" }, this.#lines, this.#dots);
  /** @type {Member[]} Each is drawn as lines from its first point to the others. */
  parts = [];
  /** @type {Member[]} Each is drawn like that too, with a dot at each point. */
  joints = [];

  draw() {
    const parts = this.parts.map((part) => part.points());
    const joints = this.joints.map((joint) => joint.points());
    const lines = [...parts, ...joints].flatMap(([from, ...others]) =>
      others.map((to) => (from && apart(from, to) > 2 ? polyline([from, to]) : "")),
    );
    const dots = new Set(joints.flat().map((point) => polygon([point])));
    this.#lines.setAttribute("d", lines.join(""));
    this.#dots.setAttribute("d", [...dots].join(""));
  }

  /**
   * The key of the constraint whose dot is at a pixel.
   * @param {Pixel} pixel
   */
  keyAt(pixel) {
    let nearest = { key: /** @type {string | null} */ (null), distance: WITHIN_REACH };
    for (const { key, points } of this.joints) {
      const distance = Math.min(...points().map((point) => apart(point, pixel)));
      if (distance < nearest.distance) nearest = { key, distance };
    }
    return nearest.key;
  }
}
