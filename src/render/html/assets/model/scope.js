// What the pictures draw: the whole of a small design, and of a large one the part that matters now.

import { counted, numeral } from "../base/words.js";

/** @import { Joint, Model, Part } from "./model.js" */
/** @import { Subject } from "./subjects.js" */

/** A design with no more parts and constraints than this is always drawn whole. */
const SMALL_DESIGN = { parts: 60, joints: 240 };
/** Of a block with more constraints than this, only those next to the subject are drawn. */
const LARGEST_BLOCK = 200;
/** The most that a picture holds and still turns smoothly. */
const MOST_DRAWN = { parts: 1500, joints: 4000 };

/**
 * @typedef {object} Scope
 * @property {Set<Part>} parts
 * @property {Set<Joint>} joints Their parts are among `parts`.
 */

/** @param {Scope} scope */
export function isSmall({ parts, joints }) {
  return parts.size <= SMALL_DESIGN.parts && joints.size <= SMALL_DESIGN.joints;
}

/**
 * @param {Scope} scope
 * @param {Part[]} parts
 * @param {Joint} [joint]
 */
function admit(scope, parts, joint) {
  const newcomers = parts.filter((part) => !scope.parts.has(part));
  if (scope.parts.size + newcomers.length > MOST_DRAWN.parts || scope.joints.size >= MOST_DRAWN.joints) return;
  for (const part of newcomers) scope.parts.add(part);
  if (joint) scope.joints.add(joint);
}

/**
 * The blocks in which a subject's constraints lie.
 * @param {Model} model
 * @param {Subject} subject
 * @returns {Scope}
 */
export function blocksAround(model, subject) {
  /** @type {Scope} */
  const scope = { parts: new Set(), joints: new Set() };
  const blocks = new Set(subject.joints.map((joint) => model.blocks.get(joint) ?? []));
  const context = [...blocks].filter((block) => block.length <= LARGEST_BLOCK).flat();
  for (const joint of [...subject.joints, ...context]) admit(scope, joint.parts, joint);
  for (const part of subject.parts) admit(scope, [part]);
  const inLargeBlock = subject.joints.filter((joint) => (model.blocks.get(joint)?.length ?? 0) > LARGEST_BLOCK);
  for (const joint of inLargeBlock.slice(0, 1).flatMap(({ parts }) => parts.flatMap((part) => part.joints))) {
    if (scope.joints.size < LARGEST_BLOCK) admit(scope, joint.parts, joint);
  }
  const among = subject.joints.length === 0 ? [...scope.parts].flatMap((part) => part.joints) : [];
  for (const joint of among) if (joint.parts.every((part) => scope.parts.has(part))) admit(scope, [], joint);
  return scope;
}

/**
 * The whole design, or as much of it as can be drawn, spreading from `start` or else from the ground.
 * @param {Model} model
 * @param {Part[]} start
 * @returns {Scope}
 */
export function overview(model, start) {
  const parts = [...model.parts.values()];
  if (parts.length <= MOST_DRAWN.parts && model.joints.size <= MOST_DRAWN.joints) {
    return { parts: new Set(parts), joints: new Set(model.joints.values()) };
  }
  /** @type {Scope} */
  const scope = { parts: new Set(), joints: new Set() };
  for (const seed of [...start, ...parts.filter((part) => part.grounded), ...parts]) {
    // A set's iteration takes in what is added meanwhile, which makes it a queue.
    const queue = new Set(scope.parts.has(seed) ? [] : [seed]);
    for (const part of queue) {
      admit(scope, [part]);
      if (!scope.parts.has(part)) return scope;
      for (const joint of part.joints) {
        if (joint.parts.every((end) => scope.parts.has(end))) admit(scope, [], joint);
        for (const end of joint.parts) queue.add(end);
      }
    }
  }
  return scope;
}

/**
 * How much of the design a scope holds, or nothing when it holds all.
 * @param {Model} model
 * @param {Scope} scope
 */
export function describeScope({ size }, { parts, joints }) {
  if (parts.size === size.bodies && joints.size === size.constraints) return "";
  const drawnParts = `${numeral(parts.size)} of ${counted(size.bodies, "part")}`;
  return `Showing ${drawnParts} and ${numeral(joints.size)} of ${counted(size.constraints, "constraint")}`;
}
