// Where a graph's nodes go. The same graph always gets the same picture, with edges about 1 long.

import { extent } from "../base/vector.js";

/** @import { Vector } from "../base/vector.js" */

/**
 * @typedef {object} Placeable
 * @property {Set<Placeable>} neighbours
 * @property {Vector} place
 */

/** Relaxing costs the square of the nodes. */
export const MOST_RELAXED = 250;
const RELAXING_ROUNDS = 60;

/**
 * Sets every node's `place`, with the connected pieces side by side in rows.
 * @param {Placeable[]} nodes
 */
export function layOut(nodes) {
  const seen = new Set();
  const pieces = [];
  for (const node of nodes) {
    if (seen.has(node)) continue;
    const piece = [...searchFrom(node).keys()];
    for (const member of piece) seen.add(member);
    spreadInRings(middleOf(piece) ?? node);
    if (piece.length <= MOST_RELAXED) relax(piece);
    pieces.push({ piece, size: extent(piece.map((member) => member.place)) + 1 });
  }

  const rowLength = Math.sqrt(pieces.reduce((area, { size }) => area + size * size, 0));
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { piece, size } of pieces.sort((a, b) => b.size - a.size)) {
    if (x >= rowLength) [x, y, rowHeight] = [0, y + rowHeight, 0];
    rowHeight ||= size;
    for (const node of piece) node.place = [node.place[0] + x + size / 2, node.place[1] - y - rowHeight / 2, 0];
    x += size;
  }
}

/**
 * Breadth-first search. The map is in the order of discovery.
 * @param {Placeable} root
 */
function searchFrom(root) {
  /** @type {Map<Placeable, {depth: number, parent: Placeable | null}>} */
  const found = new Map([[root, { depth: 0, parent: null }]]);
  for (const [node, { depth }] of found) {
    for (const next of node.neighbours) if (!found.has(next)) found.set(next, { depth: depth + 1, parent: node });
  }
  return found;
}

/**
 * The node halfway along a longest path.
 * @param {Placeable[]} piece In breadth-first order.
 */
function middleOf(piece) {
  const end = piece.at(-1);
  if (!end) return null;
  const found = searchFrom(end);
  const path = [];
  for (let node = [...found.keys()].at(-1) ?? null; node; node = found.get(node)?.parent ?? null) path.push(node);
  return path[Math.floor(path.length / 2)];
}

/**
 * A spanning tree in rings about its root, each subtree in a wedge as wide as it has leaves.
 * @param {Placeable} root
 */
function spreadInRings(root) {
  const found = [...searchFrom(root)];
  const wedges = new Map(found.map(([node]) => [node, { leaves: 0, next: 0 }]));
  /** @type {(node: Placeable | null) => {leaves: number, next: number}} */
  const wedgeOf = (node) => (node && wedges.get(node)) ?? { leaves: 0, next: 0 };
  for (const [node, { parent }] of found.toReversed()) wedgeOf(parent).leaves += wedgeOf(node).leaves ||= 1;

  const leaves = wedgeOf(root).leaves;
  const deepest = found.at(-1)?.[1].depth || 1;
  const ringGap = Math.max(1, leaves / (4 * Math.PI * deepest));
  for (const [node, { depth, parent }] of found) {
    const wedge = wedgeOf(node);
    wedge.next = wedgeOf(parent).next;
    wedgeOf(parent).next += wedge.leaves;
    const angle = (2 * Math.PI * (wedge.next + wedge.leaves / 2)) / leaves;
    // The inner rings get more than their share of room, for most nodes are near the middle.
    const radius = ringGap * deepest * (depth / deepest) ** 0.7;
    node.place = [radius * Math.cos(angle), radius * Math.sin(angle), 0];
  }
}

/**
 * Brings distances on the page close to distances in the graph, by Zheng, Pawar and Goodman's stochastic descent, and
 * centres the piece with its first node at the bottom.
 * @param {Placeable[]} piece
 */
function relax(piece) {
  // Nodes that start on one line would never leave it, so each is nudged.
  const points = new Map(
    piece.map((node, index) => {
      const [x, y] = [node.place[0] + Math.cos(index) / 10, node.place[1] + Math.sin(index) / 10];
      return [node, { index, x, y }];
    }),
  );
  const springs = [...points].flatMap(([node, a]) =>
    [...searchFrom(node)].flatMap(([other, { depth }]) => {
      const b = points.get(other);
      return b && b.index > a.index ? [{ a, b, length: depth, turn: scrambled(a.index * MOST_RELAXED + b.index) }] : [];
    }),
  );
  springs.sort((a, b) => a.turn - b.turn);
  const longest = springs.reduce((most, spring) => Math.max(most, spring.length), 1);
  for (let round = 0; round < RELAXING_ROUNDS; round++) {
    const step = longest ** 2 * (0.01 / longest ** 2) ** (round / (RELAXING_ROUNDS - 1));
    for (const { a, b, length } of springs) {
      const [dx, dy] = [a.x - b.x || 1e-6, a.y - b.y];
      const pull = (Math.min(step / length ** 2, 1) * (1 - length / Math.sqrt(dx * dx + dy * dy))) / 2;
      a.x -= pull * dx;
      a.y -= pull * dy;
      b.x += pull * dx;
      b.y += pull * dy;
    }
  }

  const all = [...points.values()];
  const cx = all.reduce((sum, point) => sum + point.x, 0) / all.length;
  const cy = all.reduce((sum, point) => sum + point.y, 0) / all.length;
  const { x: firstX = cx, y: firstY = cy } = all[0] ?? {};
  const turn = (all.length === 2 ? Math.PI : -Math.PI / 2) - Math.atan2(firstY - cy, firstX - cx);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  for (const [node, { x, y }] of points) {
    node.place = [(x - cx) * cos - (y - cy) * sin, (x - cx) * sin + (y - cy) * cos, 0];
  }
}

/** @param {number} index */
function scrambled(index) {
  const mixed = Math.imul(index, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
