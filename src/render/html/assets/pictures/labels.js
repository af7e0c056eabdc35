// Names in a picture, placed so that none covers another. Those that find no room are left out.

import { svg, withAttributes } from "../base/dom.js";

/** @import { Pixel } from "./camera.js" */

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {string} style Its classes.
 * @property {number} urgency The more urgent are placed first.
 * @property {number} clearance Pixels to keep from the place that it names. At 0 it may sit on the place itself.
 * @property {() => Pixel} at
 * @property {Pixel} [crowdedSide] The direction in which it would be most in the way.
 */

/** @typedef {{x: number, y: number, halfWidth: number, halfHeight: number}} Box */

const MOST_LABELS = 70;
const LONGEST_LABEL = 26;
const LETTER = { width: 6.6, height: 15 };

/** @type {Pixel[]} */
const SIDES = [
  [0, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0.7, -0.7],
  [-0.7, -0.7],
  [0.7, 0.7],
  [-0.7, 0.7],
];

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

export class Labels {
  layer = svg("g", { class: "labels" });
  /** @type {{element: SVGTextElement, at: () => Pixel}[]} */
  #placed = [];

  /**
   * @param {Label[]} labels
   * @param {number} leastUrgency Less urgent labels are not shown, though what they name is still kept clear.
   * @param {{width: number, height: number}} bounds
   */
  arrange(labels, leastUrgency, { width, height }) {
    /** @type {(box: Box) => boolean} */
    const inView = ({ x, y, halfWidth, halfHeight }) =>
      x >= halfWidth && x <= width - halfWidth && y >= halfHeight && y <= height - halfHeight;
    const candidates = labels
      .map((label) => {
        const [x, y] = label.at();
        return { label, spot: { x, y, halfWidth: label.clearance - 2, halfHeight: label.clearance - 2 } };
      })
      .filter(({ spot }) => inView(spot))
      .sort((a, b) => b.label.urgency - a.label.urgency)
      .slice(0, MOST_LABELS);
    const taken = candidates.filter(({ label }) => label.clearance > 0).map(({ spot }) => spot);

    this.#placed = candidates.flatMap(({ label, spot }) => {
      if (label.urgency < leastUrgency) return [];
      const letters = [...label.text];
      const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : label.text;
      const box = boxesAround(spot, text.length, label).find(
        (box) => inView(box) && !taken.some((other) => other !== spot && overlap(box, other)),
      );
      if (!box) return [];
      taken.push(box);
      const element = svg("text", { class: label.style, dx: box.x - spot.x, dy: box.y - spot.y }, text);
      return [{ element, at: label.at }];
    });
    this.layer.replaceChildren(...this.#placed.map(({ element }) => element));
    this.follow();
  }

  /** Keeps each label with what it names, on the same side: arranging them for each frame would make them flicker. */
  follow() {
    for (const { element, at } of this.#placed) {
      const [x, y] = at();
      withAttributes(element, { x: x.toFixed(1), y: y.toFixed(1) });
    }
  }
}

/**
 * @param {Box} spot
 * @param {number} letters
 * @param {Label} label
 * @returns {Box[]}
 */
function boxesAround({ x, y }, letters, { clearance, crowdedSide: [cx, cy] = [0, 0] }) {
  const size = { halfWidth: (letters * LETTER.width) / 2 + 2, halfHeight: LETTER.height / 2 };
  const sides = SIDES.toSorted((a, b) => a[0] * cx + a[1] * cy - (b[0] * cx + b[1] * cy));
  const around = sides.map(([dx, dy]) => ({
    x: x + dx * clearance + Math.sign(dx) * size.halfWidth,
    y: y + dy * clearance + Math.sign(dy) * size.halfHeight,
    ...size,
  }));
  return clearance > 0 ? around : [{ x, y, ...size }, ...around];
}
