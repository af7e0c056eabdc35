// How a selection shows, the same in both pictures: what it concerns is lit, heavier and named, and the rest fades.

import { classes } from "../base/dom.js";

/** @import { Joint, Part } from "../model/model.js" */
/** @import { Subject } from "../model/subjects.js" */

const FAULT_SIGNS = { error: "✕ ", warning: "! " };

/** Whose name is placed first when there is not room for all. */
export const URGENCY = { constraint: 0, part: 1, notable: 2, litPart: 3, litConstraint: 4, mark: 5 };

export class Emphasis {
  /**
   * @param {Subject | undefined} subject
   * @param {Joint[]} worked The joints of the motion that is played.
   * @param {Set<Part>} carried The parts that only ride along in it.
   */
  constructor(subject, worked, carried) {
    this.joints = subject?.joints ?? [];
    this.reading = subject?.reading;
    this.worked = new Set(worked);
    this.carried = carried;
    /** @type {Set<Part | Joint>} */
    this.lit = new Set([...this.joints, ...(subject?.parts ?? [])]);
    /** For the picture as a whole. */
    this.style = classes(this.lit.size > 0 && "has-lit", `tone-${subject?.tone ?? "plain"}`);
  }

  /** @param {Joint} joint */
  ofJoint(joint) {
    const lit = this.lit.has(joint);
    return {
      style: classes(
        "constraint",
        lit && "lit",
        this.worked.has(joint) && "worked",
        joint.leftOut && "left-out",
        joint.fault && `fault-${joint.fault}`,
      ),
      text: (joint.fault ? FAULT_SIGNS[joint.fault] : "") + joint.name,
      urgency: lit ? URGENCY.litConstraint : joint.fault ? URGENCY.notable : URGENCY.constraint,
    };
  }

  /** @param {Part[]} parts One part, or those that are drawn as one. */
  ofParts(parts) {
    const lit = parts.some((part) => this.lit.has(part));
    const carried = parts.every((part) => this.carried.has(part));
    const grounded = parts.some((part) => part.grounded);
    return {
      style: classes("part", lit && "lit", grounded && "grounded", carried && "carried"),
      urgency: lit ? URGENCY.litPart : grounded ? URGENCY.notable : URGENCY.part,
    };
  }
}
