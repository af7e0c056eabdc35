// The mechanism as a skeleton of its joints and axes, with a free motion played on it or in poses that it is given.

import { classes, say, svg } from "../base/dom.js";
import { centroid, cross, extent, minus, norm, plus, unit } from "../base/vector.js";
import { inBody, inWorld, rotated } from "../model/poses.js";
import { jointKey, partKey } from "../model/subjects.js";
import { twistsOf, velocity } from "../model/twists.js";
import { FROM_ABOVE } from "./camera.js";
import { Crowd } from "./crowd.js";
import { URGENCY } from "./emphasis.js";
import { Labels } from "./labels.js";
import { apart, arrowhead, circle, halfway, hatching, plate, polygon, polyline, shifted, toward } from "./paths.js";
import { Marks } from "./reading.js";
import { findShapes } from "./shapes.js";
import { drawSymbol } from "./symbols.js";
import { Viewport } from "./viewport.js";
import { rimOf } from "./wheels.js";

/** @import { Vector } from "../base/vector.js" */
/** @import { Pull } from "../live/hand.js" */
/** @import { Joint, Model, Part } from "../model/model.js" */
/** @import { Scope } from "../model/scope.js" */
/** @import { Twist } from "../model/twists.js" */
/** @import { BodyPose, Frame, Motion, Pose } from "../model/wire.js" */
/** @import { Pixel } from "./camera.js" */
/** @import { Emphasis } from "./emphasis.js" */
/** @import { Label } from "./labels.js" */
/** @import { Anchor } from "./symbols.js" */
/** @import { Grip } from "./viewport.js" */

/** @typedef {{element: SVGElement, parts: Part[], draw: () => void, label: Label}} Figure A part or a constraint. */
/** @typedef {(part: Part, point: Vector) => ((pull: Pull) => void) | undefined} Grab Takes hold of a point of a part. */

/** Past this many constraints, all that is not lit, grounded or at fault is drawn as a crowd. */
const SKELETON_CROWD = 150;
/** Past this many figures, symbols are smaller and fewer are named. */
const SKELETON_BUSY = 24;
/** About so many of a stroke's frames are looked at, to fit it into the picture. */
const FITTED_FRAMES = 40;
const SWING = { milliseconds: 2800, radians: 0.3, shareOfSize: 0.1 };

export class Skeleton {
  #element;
  #viewport;
  #labels = new Labels();
  #crowd = new Crowd();
  #marks = new Marks(undefined, undefined, []);
  #arrows = svg("path", { class: "velocities" });
  #triad = svg("g", { class: "triad" });
  /** @type {Figure[]} */
  #figures = [];
  /** @type {Map<Part, Vector[]>} */
  #outlines = new Map();
  /** @type {Map<Part, Twist>} */
  #twists = new Map();
  /** @type {Set<Part>} */
  #carried = new Set();
  /** @type {Vector[]} */
  #rims = [];
  /** @type {Map<string, Pose>} Those that are given in place of the design's, by the part's id. */
  #poses = new Map();
  /** @type {Frame[]} The stroke that they are from. */
  #travel = [];
  #spatial = false;
  #crowded = false;
  /** The time for which the twists act at the end of a swing, and for which they have acted now. */
  #reach = 0;
  #time = 0;
  #frame = 0;

  /**
   * @param {SVGSVGElement} element
   * @param {(key: string | null) => void} pick
   * @param {Grab} grab
   */
  constructor(element, pick, grab) {
    this.#element = element;
    this.#viewport = new Viewport(element, {
      pick: (key, at) => pick(key ?? this.#crowd.keyAt(at)),
      grab: (key, at) => this.#grip(key, at, grab),
      fit: () => this.#fit(),
      draw: () => this.#draw(),
      turns: () => this.#spatial,
    });
  }

  /**
   * @param {Model} model
   * @param {Scope} scope
   * @param {Emphasis} emphasis
   * @param {Motion | undefined} motion
   */
  show(model, scope, emphasis, motion) {
    const shapes = findShapes(scope, model.snapshot.design.dimension === 2);
    say("no-skeleton", shapes ? "" : "There is no geometry here to draw. The graph shows how the parts are joined.");
    this.#spatial = model.snapshot.design.dimension === 3 && shapes !== null;
    this.#crowded = scope.joints.size > SKELETON_CROWD;
    this.#outlines = shapes?.outlines ?? new Map();
    this.#rims = [...(shapes?.anchors.values() ?? [])].flat().flatMap(rimOf);
    this.#twists = motion ? twistsOf(model, motion, scope.parts) : new Map();
    this.#carried = emphasis.carried;
    this.#reach = this.#longestReach();

    const [base, marksBefore] = [model.parts.get(emphasis.reading?.body ?? ""), this.#marks.framed().length];
    this.#marks = new Marks(shapes && base ? emphasis.reading : undefined, base?.pose, this.#points());

    this.#figures = [];
    this.#crowd = new Crowd();
    for (const [part, outline] of this.#outlines) this.#addPart(part, outline, emphasis);
    const joints = [...(shapes?.anchors ?? [])];
    joints.sort(([a], [b]) => Number(emphasis.lit.has(a)) - Number(emphasis.lit.has(b)));
    for (const [joint, anchors] of joints) this.#addJoint(joint, anchors, emphasis);
    this.#element.setAttribute("class", classes("picture", emphasis.style));
    const figures = this.#figures.map((figure) => figure.element);
    const overlays = [this.#marks.layer, this.#arrows, this.#labels.layer, this.#triad];
    this.#element.replaceChildren(this.#crowd.layer, ...figures, ...overlays);
    if (this.#marks.framed().length !== marksBefore) this.#viewport.fit();
    this.#viewport.redrawAtOnce();
  }

  /**
   * Puts parts in other poses than the design's. A stroke's `travel` is brought into view whole.
   * @param {BodyPose[]} poses
   * @param {Frame[]} travel
   */
  stand(poses, travel) {
    this.#poses = new Map(poses.map(({ body, pose }) => [body, pose]));
    const isAnother = travel[0] !== this.#travel[0];
    this.#travel = travel;
    if (isAnother) this.#viewport.fit();
    else this.#viewport.redraw();
  }

  /** Takes the best view of what is shown. */
  reframe() {
    if (this.#spatial) this.#viewport.camera.faceBestSide(this.#points());
    else this.#viewport.camera.face(FROM_ABOVE);
    this.#viewport.fit();
  }

  /** @param {boolean} playing */
  play(playing) {
    cancelAnimationFrame(this.#frame);
    this.#viewport.redraw();
    if (!playing || this.#twists.size === 0) {
      this.#time = 0;
      return;
    }
    const moving = this.#figures.filter((figure) => figure.parts.some((part) => this.#twists.has(part)));
    /** @param {number} now The swing goes by the clock, so that a new revision does not start it again. */
    const advance = (now) => {
      this.#time = this.#reach * Math.sin((2 * Math.PI * now) / SWING.milliseconds);
      for (const figure of moving) figure.draw();
      this.#crowd.draw();
      this.#drawArrows();
      this.#labels.follow();
      this.#frame = requestAnimationFrame(advance);
    };
    this.#frame = requestAnimationFrame(advance);
  }

  #points() {
    return [...[...this.#outlines.values()].flat(), ...this.#rims];
  }

  /** Where the parts' points get to in the stroke. */
  #travelled() {
    const parts = new Map([...this.#outlines.keys()].map((part) => [part.id, part]));
    const step = Math.ceil(this.#travel.length / FITTED_FRAMES);
    const poses = this.#travel.flatMap((frame, index) => (index % step === 0 ? frame.poses : []));
    return poses.flatMap(({ body, pose }) => {
      const part = parts.get(body);
      return part ? (this.#outlines.get(part) ?? []).map((point) => inWorld(pose, inBody(part.pose, point))) : [];
    });
  }

  /**
   * Takes hold of a part that can move, or of one at a constraint, by its point nearest the pointer.
   * @type {(key: string | null, at: Pixel, grab: Grab) => Grip | undefined}
   */
  #grip(key, at, grab) {
    const parts = this.#figures.find(({ element }) => element.dataset["key"] === key)?.parts ?? [];
    const holds = parts
      .filter(canMove)
      .flatMap((part) =>
        pointsOn(this.#outlines.get(part) ?? []).map((point) => ({ part, point, seen: this.#seen(part, point) })),
      );
    const [hold] = holds.sort((a, b) => apart(a.seen, at) - apart(b.seen, at));
    const pull = hold && grab(hold.part, hold.point);
    if (!pull) return undefined;
    const { camera } = this.#viewport;
    const offset = shifted(hold.seen, at, -1);
    return (to) => pull({ under: (depth) => camera.unproject(shifted(to, offset), depth), pixel: 1 / camera.scale });
  }

  #longestReach() {
    const distance = SWING.shareOfSize * extent(this.#points());
    let reach = Infinity;
    for (const [part, twist] of this.#twists) {
      reach = Math.min(reach, SWING.radians / norm(twist.angular));
      for (const at of this.#outlines.get(part) ?? []) reach = Math.min(reach, distance / norm(velocity(twist, at)));
    }
    return Number.isFinite(reach) ? reach : 0;
  }

  /**
   * In a motion each point goes straight along its velocity. Links stretch a little, but every joint stays closed.
   * @type {(part: Part, point: Vector) => Vector}
   */
  #moved(part, point) {
    const [pose, twist] = [this.#poses.get(part.id), this.#twists.get(part)];
    if (pose) return inWorld(pose, inBody(part.pose, point));
    return twist ? plus(point, velocity(twist, point), this.#time) : point;
  }

  /** @type {(part: Part, anchor: Anchor) => Anchor} */
  #movedAnchor(part, anchor) {
    const [pose, twist] = [this.#poses.get(part.id), this.#twists.get(part)];
    /** @type {(along: Vector | undefined) => Vector | undefined} */
    const turned = (along) => {
      if (along && pose) return rotated(pose, rotated(part.pose, along, -1));
      return along && twist ? unit(plus(along, cross(twist.angular, along), this.#time)) : along;
    };
    const point = this.#moved(part, anchor.point);
    return { ...anchor, point, direction: turned(anchor.direction), reference: turned(anchor.reference) };
  }

  /** @type {(part: Part, point: Vector) => Pixel} */
  #seen(part, point) {
    return this.#viewport.camera.project(this.#moved(part, point));
  }

  /** @type {(part: Part, outline: Vector[], emphasis: Emphasis) => void} */
  #addPart(part, outline, emphasis) {
    const { style, urgency } = emphasis.ofParts([part]);
    const points = () => outline.map((point) => this.#seen(part, point));
    if (this.#crowded && urgency < URGENCY.notable) {
      this.#crowd.parts.push({ key: partKey(part), points });
      return;
    }
    const attributes = {
      class: classes(style, this.#twists.has(part) && "moving", canMove(part) && "movable"),
      "data-key": partKey(part),
    };
    const element = svg("path", attributes, svg("title", {}, part.name));
    const middle = centroid(outline);
    const draw = () => element.setAttribute("d", part.grounded ? points().map(pedestal).join("") : plate(points(), 6));
    /** @type {() => Pixel} */
    const at = () => shifted(this.#seen(part, (part.grounded && outline[0]) || middle), [0, part.grounded ? 40 : 0]);
    const label = { text: part.name, style, urgency, clearance: 0, at };
    this.#figures.push({ element, parts: [part], draw, label });
  }

  /** @type {(joint: Joint, anchors: [Anchor, Anchor], emphasis: Emphasis) => void} */
  #addJoint(joint, anchors, emphasis) {
    const { style, text, urgency } = emphasis.ofJoint(joint);
    const [first, second] = joint.parts;
    /** @type {() => [Pixel, Pixel]} */
    const points = () => [this.#seen(first, anchors[0].point), this.#seen(second, anchors[1].point)];
    if (this.#crowded && urgency < URGENCY.notable) {
      this.#crowd.joints.push({ key: jointKey(joint), points });
      return;
    }
    const { camera } = this.#viewport;
    const layers = /** @type {const} */ (["axis", "solid", "line"]).map((name) => {
      return { name, path: svg("path", { class: name }) };
    });
    const attributes = { class: style, "data-key": jointKey(joint) };
    const element = svg("g", attributes, svg("title", {}, joint.name), ...layers.map(({ path }) => path));
    const draw = () => {
      /** @type {[Anchor, Anchor]} */
      const ends = [this.#movedAnchor(first, anchors[0]), this.#movedAnchor(second, anchors[1])];
      const drawing = drawSymbol(joint.source.kind, ends, camera, this.#symbolSize());
      for (const { name, path } of layers) path.setAttribute("d", drawing[name]);
    };
    const { direction } = anchors[0];
    const at = () => {
      const middle = halfway(...points());
      const isLine = direction && joint.source.kind.startsWith("line-");
      return isLine ? shifted(middle, camera.flatten(direction), -50 * this.#symbolSize()) : middle;
    };
    this.#figures.push({ element, parts: joint.parts, draw, label: { text, style, urgency, clearance: 13, at } });
  }

  #symbolSize() {
    return this.#crowded || this.#figures.length > SKELETON_BUSY ? 0.7 : 1;
  }

  #fit() {
    const points = [...this.#points(), ...this.#travelled(), ...this.#marks.framed()];
    this.#viewport.camera.fit(points, this.#crowded ? 30 : 75, 2000 / (extent(points) || 1));
  }

  #draw() {
    for (const figure of this.#figures) figure.draw();
    this.#crowd.draw();
    // A reading is true of the design's own poses alone.
    const isRead = this.#poses.size === 0;
    this.#marks.layer.setAttribute("display", isRead ? "inline" : "none");
    this.#marks.draw(this.#viewport.camera);
    const marked = isRead ? this.#marks.labels(this.#viewport.camera) : [];
    const labels = [...this.#figures.map((figure) => figure.label), ...marked];
    const busy = this.#figures.length > SKELETON_BUSY;
    const anyLit = labels.some((label) => label.urgency >= URGENCY.litPart);
    const leastUrgency = busy && (this.#crowded || anyLit) ? URGENCY.litPart : busy ? URGENCY.part : URGENCY.constraint;
    this.#labels.arrange(labels, leastUrgency, this.#viewport.camera);
    this.#drawArrows();
    this.#drawTriad();
  }

  /** Arrows show the motion when it stands still too, and in print. What is only carried has none. */
  #drawArrows() {
    const { camera } = this.#viewport;
    const driven = [...(this.#crowded ? [] : this.#twists)].filter(([part]) => !this.#carried.has(part));
    const arrows = driven.flatMap(([part, twist]) =>
      (this.#outlines.get(part) ?? []).map((point) => {
        const from = this.#seen(part, point);
        const to = shifted(from, camera.flatten(velocity(twist, point)), 1.2 * this.#reach * camera.scale);
        return apart(from, to) < 16 ? "" : polyline([from, to]) + arrowhead(to, toward(from, to), 7);
      }),
    );
    this.#arrows.setAttribute("d", arrows.join(""));
  }

  #drawTriad() {
    const { camera } = this.#viewport;
    /** @type {Pixel} */
    const corner = [40, camera.height - 40];
    const names = this.#outlines.size === 0 ? [] : this.#spatial ? ["x", "y", "z"] : ["x", "y"];
    const axes = names.flatMap((name) => {
      const along = camera.flatten([Number(name === "x"), Number(name === "y"), Number(name === "z")]);
      const [x, y] = shifted(corner, along, 30);
      const path = svg("path", { d: polyline([corner, shifted(corner, along, 21)]) + circle(corner, 1) });
      return [path, svg("text", { x, y }, name)];
    });
    this.#triad.replaceChildren(...axes);
  }
}

/** @param {Part} part */
function canMove({ freedom }) {
  return ["moves", "spins", "floating"].includes(freedom?.status ?? "");
}

/**
 * Points spread over a plate: along its edges, and from each corner to its middle.
 * @param {Vector[]} corners
 */
function pointsOn(corners) {
  const middle = centroid(corners);
  return corners.flatMap((corner, index) =>
    [middle, corners.at(index - 1) ?? middle].flatMap((other) =>
      Array.from({ length: 9 }, (_, step) => plus(corner, minus(other, corner), step / 8)),
    ),
  );
}

/** @param {Pixel} top */
function pedestal(top) {
  return polygon([top, shifted(top, [10, 21]), shifted(top, [-10, 21])]) + hatching(shifted(top, [0, 21]), 15);
}
