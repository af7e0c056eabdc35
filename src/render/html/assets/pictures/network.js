// The constraint graph of a scope as nodes and links, with rigid groups folded and the pebble game laid over it.

import { entry, lookUp } from "../base/collections.js";
import { ORIGIN } from "../base/vector.js";
import { layOut } from "./layout.js";

/** @import { Vector } from "../base/vector.js" */
/** @import { Group, Joint, Model, Part } from "../model/model.js" */
/** @import { Scope } from "../model/scope.js" */
/** @import { Pebbles } from "../model/wire.js" */

/**
 * @typedef {object} GraphNode
 * @property {number} index
 * @property {Part} first The first of its parts.
 * @property {Part[]} parts More than one when a group is folded.
 * @property {Set<GraphNode>} neighbours
 * @property {Vector} place
 * @property {("aqua" | "tan")[]} pebbles Those that are free.
 */

/**
 * @typedef {object} Link A constraint, or in the pebble game one row of it.
 * @property {Joint} joint
 * @property {number} [row]
 * @property {"aqua" | "tan" | "rejected"} [cover] The pebble on the row, which came from `from`.
 * @property {GraphNode} from
 * @property {GraphNode} to
 * @property {number} lane Its place across the links between the same nodes, with 0 in the middle.
 * @property {number} lanes
 */

/** @typedef {{nodes: GraphNode[], links: Link[]}} Network */

/**
 * @param {Model} model
 * @param {Scope} scope
 * @param {(group: Group) => boolean} folds
 * @param {Pebbles | undefined} pebbles
 * @returns {Network}
 */
export function buildNetwork(model, scope, folds, pebbles) {
  /** @type {Map<Group | Part, GraphNode>} */
  const nodes = new Map();
  /** @type {Map<string, GraphNode>} */
  const nodeOf = new Map();
  for (const part of scope.parts) {
    const owner = part.group && folds(part.group) ? part.group : part;
    const node = entry(nodes, owner, () => newNode(nodes.size, part));
    node.parts.push(part);
    nodeOf.set(part.id, node);
  }

  const rows = pebbles && rowsByConstraint(pebbles);
  /** @type {Map<number, Link[]>} */
  const bundles = new Map();
  for (const joint of scope.joints) {
    const [first, second] = lookUp(nodeOf, joint.source.bodies);
    if (!first || !second || first === second) continue;
    adjoin(first, second);
    const pair = Math.min(first.index, second.index) * nodes.size + Math.max(first.index, second.index);
    const bundle = entry(bundles, pair, () => []);
    for (const { row, cover, tail } of rows?.get(joint.id) ?? [{ row: undefined, cover: undefined, tail: [] }]) {
      const backward = joint.parts[1].grounded
        ? model.parts.get(tail[0] ?? "")?.grounded
        : tail[0] === joint.parts[1].id;
      const [from, to] = backward ? [second, first] : [first, second];
      bundle.push({ joint, row, cover, from, to, lane: 0, lanes: 1 });
    }
  }
  for (const bundle of bundles.values()) {
    bundle.forEach((link, i) => Object.assign(link, { lane: i - (bundle.length - 1) / 2, lanes: bundle.length }));
  }

  for (const { bodies, free } of pebbles?.vertices ?? []) {
    lookUp(nodeOf, bodies)[0]?.pebbles.push(...Array(free.angular).fill("aqua"), ...Array(free.blind).fill("tan"));
  }

  const [ground, ...alsoGround] = [...nodes.values()].filter((node) => node.parts.some((part) => part.grounded));
  for (const node of alsoGround) adjoin(ground ?? node, node);
  layOut([...(ground ? [ground] : []), ...nodes.values()]);
  return { nodes: [...nodes.values()], links: [...bundles.values()].flat() };
}

/** @type {(index: number, first: Part) => GraphNode} */
const newNode = (index, first) => ({ index, first, parts: [], neighbours: new Set(), place: ORIGIN, pebbles: [] });

/** @type {(a: GraphNode, b: GraphNode) => void} */
const adjoin = (a, b) => {
  a.neighbours.add(b);
  b.neighbours.add(a);
};

/** @param {Pebbles} pebbles */
function rowsByConstraint({ vertices, rows, rejected }) {
  /** @type {Map<string, {row: number, cover: Link["cover"], tail: string[]}[]>} */
  const found = new Map();
  for (const { row, from, colour } of rows) {
    entry(found, row[0], () => []).push({ row: row[1], cover: colour, tail: vertices[from]?.bodies ?? [] });
  }
  for (const [constraint, row] of rejected) {
    entry(found, constraint, () => []).push({ row, cover: "rejected", tail: [] });
  }
  return found;
}
