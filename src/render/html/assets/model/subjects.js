// Everything that can be selected, in one shape: diagnostics, motions, parts, constraints, groups, factors,
// couplings and drives.

import { entry, lookUp } from "../base/collections.js";
import { capitalised, counted, figure, someNames } from "../base/words.js";

/** @import { Group, Joint, Model, Part, Tie } from "./model.js" */
/** @import { Choice, Diagnostic, Factor, Motion, Reading, Severity } from "./wire.js" */

/**
 * @typedef {object} Subject
 * @property {string} key Unique, and the same from one revision to the next.
 * @property {string} icon
 * @property {Severity | "plain"} tone
 * @property {string} title
 * @property {string} text
 * @property {Joint[]} joints Those to light.
 * @property {Part[]} parts Those to light.
 * @property {Tie[]} [ties] The couplings and drives that it names.
 * @property {Motion} [motion] To play while it is selected.
 * @property {Reading} [reading] To draw while it is selected.
 * @property {Diagnostic} [diagnostic]
 */

/** @typedef {"diagnostics" | "motions" | "parts" | "constraints" | "groups" | "factors" | `${Tie["kind"]}s`} Topic */
/** @typedef {{subjects: Subject[], whenEmpty: string, caveat?: string}} Listing */

/** @type {(part: Part) => string} */
export const partKey = (part) => `part:${part.id}`;

/** @type {(joint: Joint) => string} */
export const jointKey = (joint) => `constraint:${joint.id}`;

/** @type {(tie: Tie) => string} */
export const tieKey = (tie) => `${tie.kind}:${tie.id}`;

/**
 * @param {Model} model
 * @returns {Map<Topic, Listing>}
 */
export function listSubjects(model) {
  const { report, motions, factors } = model.snapshot;
  const free = typeof motions === "string" ? [] : motions.motions;
  const firstMotions = new Map(free.toReversed().flatMap((motion) => motion.twists.map(({ body }) => [body, motion])));
  const motionsAt = new Map(free.toReversed().flatMap((motion) => motion.constraints.map((id) => [id, motion])));
  const repeats = new Map((report.placed ?? report.generic).redundant.map((item) => [item.constraint, item.rows]));
  /** @type {Map<string, number>} */
  const motionKeys = new Map();
  /** @type {Map<Topic, Listing>} */
  const listings = new Map([
    [
      "diagnostics",
      {
        subjects: report.diagnostics.map((diagnostic) => ofDiagnostic(model, diagnostic, motionsAt, free)),
        whenEmpty: "Nothing repeats, conflicts or floats.",
      },
    ],
    [
      "motions",
      {
        subjects: free.map((motion, index) => ofMotion(model, motion, index, motionKeys)),
        whenEmpty: typeof motions === "string" ? motions : "Nothing can move.",
        caveat: typeof motions !== "string" && motions.truncated ? "A loop has more motions than are listed." : "",
      },
    ],
    [
      "parts",
      {
        subjects: [...model.parts.values()].map((part) => ofPart(part, firstMotions.get(part.id))),
        whenEmpty: "The design has no parts.",
      },
    ],
    [
      "constraints",
      {
        subjects: [...model.joints.values()].map((joint) => ofJoint(joint, repeats.get(joint.id), motionsAt)),
        whenEmpty: "The design has no constraints.",
      },
    ],
    ["groups", { subjects: model.groups.map(ofGroup), whenEmpty: "No two parts are rigid together." }],
    [
      "factors",
      {
        subjects: typeof factors === "string" ? [] : factors.factors.map((factor, i) => ofFactor(model, factor, i)),
        whenEmpty: typeof factors === "string" ? factors : "By count, no part of this design is rigid: no factors.",
      },
    ],
  ]);
  for (const tie of model.ties.values()) {
    entry(listings, `${tie.kind}s`, () => ({ subjects: [], whenEmpty: "" })).subjects.push(
      ofTie(model, tie, motionsAt),
    );
  }
  return listings;
}

/**
 * Those that hold every word of `filter`, in their text, their severity, or the ids and names of what they concern.
 * @param {Subject[]} subjects
 * @param {string} filter
 */
export function matching(subjects, filter) {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return subjects;
  return subjects.filter(({ title, text, tone, joints, parts, ties = [], diagnostic }) => {
    const names = [...joints, ...parts, ...ties].map(({ id, name }) => `${id} ${name}`);
    const all = [title, text, tone === "plain" ? "" : tone, diagnostic?.id, ...names].join(" ").toLowerCase();
    return words.every((word) => all.includes(word));
  });
}

/**
 * What to light while a fix is previewed: those of its constraints that remain, and the parts that they joined.
 * @param {Model} before
 * @param {Model} after
 * @param {Choice} fix
 * @returns {Subject}
 */
export function ofFix(before, after, { description, constraints }) {
  const bodies = lookUp(before.joints, constraints).flatMap((joint) => joint.source.bodies);
  const [joints, parts] = [lookUp(after.joints, constraints), lookUp(after.parts, new Set(bodies))];
  return { key: "fix", icon: "sound", tone: "plain", title: "Fix", text: description, joints, parts };
}

/** @type {(model: Model, diagnostic: Diagnostic, motionsAt: Map<string, Motion>, free: Motion[]) => Subject} */
const ofDiagnostic = (model, diagnostic, motionsAt, free) => {
  const { id, code, severity, message, constraints, bodies, culprits = [], truncated } = diagnostic;
  const ties = lookUp(model.ties, constraints);
  const named = lookUp(model.joints, new Set([...culprits, ...constraints]));
  return {
    key: `diagnostic:${id}`,
    icon: severity,
    tone: severity,
    title: capitalised(/^(over|near)-/.test(code) ? code : code.replaceAll("-", " ")),
    text: truncated ? `${message} (Not all are listed here: isostat explain gives the whole.)` : message,
    joints: [...new Set([...named, ...ties.flatMap((tie) => tie.joints)])],
    ties,
    parts: lookUp(model.parts, bodies),
    motion:
      code === "undriven"
        ? undrivenMotion(model, bodies, free)
        : SHOWN_MOVING.includes(code)
          ? lookUp(motionsAt, constraints)[0]
          : undefined,
    reading: diagnostic.reading,
    diagnostic,
  };
};

/** The codes that are about a motion at their constraints. */
const SHOWN_MOVING = ["special-position", "shaky"];

/**
 * One that moves some of `bodies`, and no joint of a drive.
 * @type {(model: Model, bodies: string[], free: Motion[]) => Motion | undefined}
 */
const undrivenMotion = ({ ties }, bodies, free) => {
  const drives = [...ties.values()].filter(({ kind }) => kind === "drive");
  const driven = new Set(drives.flatMap(({ terms }) => terms.map((term) => term.joint)));
  return free.find(
    ({ constraints, twists }) =>
      !constraints.some((id) => driven.has(id)) && twists.some(({ body }) => bodies.includes(body)),
  );
};

/**
 * A motion is known by the constraints that it works, since its number changes when an earlier one comes or goes.
 * @type {(model: Model, motion: Motion, index: number, earlier: Map<string, number>) => Subject}
 */
const ofMotion = (model, motion, index, earlier) => ({
  key: numbered(`motion:${motion.constraints[0] ?? motion.twists[0]?.body}`, earlier),
  icon: motion.spin ? "spins" : "moves",
  tone: "plain",
  title: `Motion ${index + 1}${motion.spin ? ", a spin" : ""}${motion.instantaneous ? ", which may lock or branch" : ""}`,
  text: motion.description,
  joints: lookUp(model.joints, motion.constraints),
  parts: motion.twists.flatMap(({ body }) => model.parts.get(body) ?? []),
  motion,
});

/** @type {(key: string, uses: Map<string, number>) => string} */
const numbered = (key, uses) => {
  uses.set(key, (uses.get(key) ?? 0) + 1);
  return `${key}:${uses.get(key)}`;
};

/** @type {(part: Part, motion?: Motion) => Subject} */
const ofPart = (part, motion) => ({
  key: partKey(part),
  icon: part.freedom?.status ?? (part.grounded ? "grounded" : "part"),
  tone: part.freedom?.status === "floating" ? "warning" : "plain",
  title: part.name,
  text: part.freedom?.summary ?? (part.grounded ? "Grounded, " : "") + counted(part.joints.length, "constraint"),
  joints: part.joints,
  parts: [part],
  motion,
});

/** @type {(joint: Joint, repeated: number | undefined, motionsAt: Map<string, Motion>) => Subject} */
const ofJoint = (joint, repeated, motionsAt) => {
  const { kind, value } = joint.source;
  const amount = value === undefined ? "" : ` of ${Number(value.toPrecision(6))}${kind.endsWith("angle") ? "°" : ""}`;
  const between = `${capitalised(kind)}${amount} between ${joint.parts[0].name} and ${joint.parts[1].name}.`;
  const sentences = [
    between,
    repeated && `${counted(repeated, "condition repeats", "conditions repeat")}.`,
    joint.leftOut && "It is in a conflict, and the figures leave it out.",
  ];
  const meshes = kind === "gear" || kind === "rack";
  return {
    key: jointKey(joint),
    icon: joint.fault ?? "constraint",
    tone: joint.fault ?? "plain",
    title: joint.name,
    text: sentences.filter(Boolean).join(" "),
    joints: [joint],
    parts: joint.parts,
    motion: meshes ? motionsAt.get(joint.id) : undefined,
  };
};

/** @type {(model: Model, tie: Tie, motionsAt: Map<string, Motion>) => Subject} */
const ofTie = (model, tie, motionsAt) => {
  const terms = tie.terms.map(({ joint, coordinate, factor = 1 }, index) => {
    const sign = index > 0 ? (factor < 0 ? " − " : " + ") : factor < 0 ? "−" : "";
    const times = Math.abs(factor) === 1 ? "" : `${figure(Math.abs(factor))} × `;
    return `${sign}${times}the ${coordinate} of ${model.joints.get(joint)?.name ?? `${joint} (suppressed)`}`;
  });
  return {
    key: tieKey(tie),
    icon: tie.fault ?? tie.kind,
    tone: tie.fault ?? "plain",
    title: tie.name,
    text: `${tie.kind === "drive" ? "Moves" : "Holds constant"} ${terms.join("")}.`,
    joints: tie.joints,
    parts: [...new Set(tie.joints.flatMap((joint) => joint.parts))],
    ties: [tie],
    motion: tie.joints.flatMap(({ id }) => motionsAt.get(id) ?? [])[0],
  };
};

/** @type {(group: Group) => Subject} */
const ofGroup = (group) => ({
  key: group.key,
  icon: group.contextual ? "contextual" : "group",
  tone: "plain",
  title: `${group.name}: ${counted(group.parts.length, "part")}, ${group.contextual ? "contextually " : ""}rigid`,
  text: someNames(group.parts) + (group.contextual ? ", held together by constraints outside them." : "."),
  joints: group.parts.flatMap((part) =>
    part.joints.filter(({ parts }) => parts[0] === part && parts[1].group === group),
  ),
  parts: group.parts,
});

/** @type {(model: Model, factor: Factor, index: number) => Subject} */
const ofFactor = (model, { rows, polynomial, vanishes, distance, cause, reading }, index) => {
  const joints = lookUp(model.joints, new Set(rows.map(([constraint]) => constraint)));
  const sentences = [
    `Vanishes: ${vanishes?.description ?? "where these conditions can strain against each other with no outside load"}.`,
    distance !== null &&
      vanishes?.relation !== "never" &&
      `Distance from vanishing: ${distance < 1e-9 ? 0 : distance.toPrecision(2)}.`,
    cause,
    polynomial ?? "It has too many terms to write out here.",
  ];
  return {
    key: `factor:${index}`,
    icon: "factor",
    tone: "plain",
    title: `F${index + 1}: ${counted(rows.length, "condition")} of ${someNames(joints)}`,
    text: sentences.filter(Boolean).join(" "),
    joints,
    parts: [...new Set(joints.flatMap((joint) => joint.parts))],
    reading,
  };
};
