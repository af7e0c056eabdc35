// The 2-connected blocks of the constraint graph: each is a set of interlocking loops, and is analysed on its own.

/** @import { Joint, Part } from "./model.js" */

/**
 * For each joint, the joints of its block. Hopcroft and Tarjan's search, on a stack of its own; linear time.
 * @param {Part[]} parts
 * @returns {Map<Joint, Joint[]>}
 */
export function findBlocks(parts) {
  const grounded = parts.filter((part) => part.grounded);
  /** @type {(part: Part) => Part} All grounded parts are one vertex. */
  const vertexOf = (part) => (part.grounded ? (grounded[0] ?? part) : part);
  /** @type {Map<Joint, Joint[]>} */
  const blocks = new Map();
  /** @type {Map<Part, number>} */
  const depths = new Map();
  /** @type {Joint[]} */
  const unassigned = [];

  /** @type {(vertex: Part, depth: number, by?: Joint) => Visit} */
  const visit = (vertex, depth, by) => {
    depths.set(vertex, depth);
    const joints = vertex.grounded ? grounded.flatMap((part) => part.joints) : [...vertex.joints];
    return { vertex, depth, low: depth, by, joints, start: unassigned.length };
  };

  for (const root of parts.map(vertexOf)) {
    const path = depths.has(root) ? [] : [visit(root, 0)];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const joint = top.joints.pop();
      if (!joint) {
        path.pop();
        const parent = path.at(-1);
        if (parent && top.low < parent.depth) parent.low = Math.min(parent.low, top.low);
        else unassigned.splice(top.start).forEach((member, _, block) => blocks.set(member, block));
        continue;
      }
      const [first, second] = joint.parts;
      const other = vertexOf(vertexOf(first) === top.vertex ? second : first);
      const depth = depths.get(other);
      if (depth === undefined) {
        path.push(visit(other, path.length, joint));
        unassigned.push(joint);
      } else if (other === top.vertex) {
        blocks.set(joint, [joint]);
      } else if (depth < top.depth && joint !== top.by) {
        top.low = Math.min(top.low, depth);
        unassigned.push(joint);
      }
    }
  }
  return blocks;
}

/**
 * @typedef {object} Visit
 * @property {Part} vertex
 * @property {number} depth
 * @property {number} low The least depth that its subtree reaches.
 * @property {Joint | undefined} by The joint that led here.
 * @property {Joint[]} joints Those still to be followed.
 * @property {number} start Where its subtree's joints begin among the unassigned.
 */
