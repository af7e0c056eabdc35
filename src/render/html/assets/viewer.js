// What is selected and switched on, and the one place from which all the panels and pictures are brought up to date.

import { byId, say } from "./base/dom.js";
import { buildModel } from "./model/model.js";
import { blocksAround, describeScope, isSmall, overview } from "./model/scope.js";
import { listSubjects } from "./model/subjects.js";
import { showDetails } from "./panels/details.js";
import { Sidebar } from "./panels/sidebar.js";
import { showVerdict } from "./panels/verdict.js";
import { Graph } from "./pictures/graph.js";
import { Skeleton } from "./pictures/skeleton.js";

/** @import { Model } from "./model/model.js" */
/** @import { Scope } from "./model/scope.js" */
/** @import { Listing, Subject, Topic } from "./model/subjects.js" */
/** @import { Snapshot } from "./model/wire.js" */

/** @typedef {"play" | "fold" | "pebbles" | "factors" | "whole"} Switch Also the id of its button. */

/** @type {Switch[]} */
const SWITCHES = ["play", "fold", "pebbles", "factors", "whole"];

export class Viewer {
  #skeleton = new Skeleton(byId("skeleton", SVGSVGElement), (key) => this.select(key));
  #graph = new Graph(byId("graph", SVGSVGElement), (key) => this.select(key));
  #sidebar = new Sidebar(
    (key) => this.select(key),
    (topic) => this.openTopic(topic),
  );
  /** @type {Model | null} */
  #model = null;
  /** @type {Map<Topic, Listing>} */
  #listings = new Map();
  /** @type {Map<string, {subject: Subject, topic: Topic}>} */
  #index = new Map();
  /** @type {Topic} */
  #topic = "diagnostics";
  /** @type {string | null} */
  #selected = null;
  /** @type {Set<Switch>} */
  #on = new Set(matchMedia("(prefers-reduced-motion: reduce)").matches ? [] : ["play"]);
  /** The parts last drawn. The cameras stay as they are until these change. */
  #framed = "";

  /** Called when `wants` may have changed, so that a live page can fetch what is missing. */
  onRequest = () => {};

  constructor() {
    for (const name of SWITCHES) byId(name, HTMLElement).addEventListener("click", () => this.toggle(name));
    byId("fit-skeleton", HTMLElement).addEventListener("click", () => this.#skeleton.reframe());
    byId("fit-graph", HTMLElement).addEventListener("click", () => this.#graph.reframe());
  }

  /** @param {"pebbles" | "factors"} extra */
  wants(extra) {
    return this.#on.has(extra) || this.#topic === extra;
  }

  /**
   * Shows a design, or with `sameDesign` a newer revision, which keeps the selection and the view.
   * @param {Snapshot} snapshot
   * @param {boolean} sameDesign
   */
  load(snapshot, sameDesign) {
    const model = (this.#model = buildModel(snapshot));
    this.#listings = listSubjects(model);
    this.#index = new Map();
    for (const [topic, { subjects }] of this.#listings) {
      for (const subject of subjects) this.#index.set(subject.key, { subject, topic });
    }
    if (!sameDesign) {
      [this.#selected, this.#framed] = [null, ""];
      this.#topic = snapshot.report.diagnostics.length === 0 && snapshot.report.dof > 0 ? "motions" : "diagnostics";
      this.#on[isSmall(overview(model, [])) ? "delete" : "add"]("fold");
      this.#sidebar.clearFilter();
    }
    byId("welcome", HTMLElement).hidden = true;
    byId("workspace", HTMLElement).hidden = false;
    showVerdict(model);
    this.#render();
  }

  /** @param {string | null} key */
  select(key) {
    this.#selected = key;
    const topic = this.#index.get(key ?? "")?.topic;
    if (topic) this.#changeTopic(topic);
    this.#render();
  }

  /** @param {Topic | number} topic By name, or by its place among the tabs. */
  openTopic(topic) {
    this.#changeTopic((typeof topic === "number" ? [...this.#listings.keys()][topic] : topic) ?? this.#topic);
    this.#sidebar.show(this.#listings, this.#topic, this.#selected);
  }

  /** @param {Switch} name */
  toggle(name) {
    if (!this.#on.delete(name)) this.#on.add(name);
    this.#render();
    if (name === "fold" || name === "pebbles") this.#graph.reframe();
    if (name === "pebbles" || name === "factors") this.onRequest();
  }

  /** @param {Topic} topic */
  #changeTopic(topic) {
    if (topic === this.#topic) return;
    this.#topic = topic;
    this.#sidebar.clearFilter();
    if (topic === "factors") this.onRequest();
  }

  #render() {
    const model = this.#model;
    if (!model) return;
    const subject = this.#index.get(this.#selected ?? "")?.subject;
    const whole = overview(model, subject?.parts ?? []);
    const narrows = subject !== undefined && subject.parts.length + subject.joints.length > 0 && !isSmall(whole);
    const scope = narrows && !this.#on.has("whole") ? blocksAround(model, subject) : whole;

    for (const name of SWITCHES) byId(name, HTMLElement).setAttribute("aria-pressed", String(this.#on.has(name)));
    byId("whole", HTMLElement).hidden = !narrows;
    say("scope", describeScope(model, scope));
    this.#sidebar.show(this.#listings, this.#topic, this.#selected);
    showDetails(model, subject, this.#listings.get("diagnostics")?.subjects ?? [], (key) => this.select(key));
    this.#showSkeleton(model, scope, subject);
    this.#showGraph(model, scope, subject);

    const framed = JSON.stringify([...scope.parts].map((part) => part.id).sort());
    if (framed !== this.#framed) for (const picture of [this.#skeleton, this.#graph]) picture.reframe();
    this.#framed = framed;
  }

  /** @type {(model: Model, scope: Scope, subject: Subject | undefined) => void} */
  #showSkeleton(model, scope, subject) {
    // With nothing selected, a small mechanism shows its first motion unasked.
    const first = isSmall(scope) ? this.#listings.get("motions")?.subjects[0] : undefined;
    const motion = (subject ?? first)?.motion;
    say("playing", motion && motion.description !== subject?.text ? motion.description : "");
    byId("play", HTMLElement).hidden = !motion;
    this.#skeleton.show(model, scope, subject, motion);
    this.#skeleton.play(this.#on.has("play"));
  }

  /** @type {(model: Model, scope: Scope, subject: Subject | undefined) => void} */
  #showGraph(model, scope, subject) {
    const pebbles = this.#on.has("pebbles") ? model.snapshot.pebbles : undefined;
    const factors = this.#on.has("factors") ? model.snapshot.factors : undefined;
    const overlays = {
      folded: this.#on.has("fold"),
      pebbles: typeof pebbles === "string" ? undefined : pebbles,
      factors: typeof factors === "string" ? undefined : factors,
    };
    say("unavailable", [pebbles, factors].filter((result) => typeof result === "string").join(" "));
    byId("pebble-key", HTMLElement).hidden = !overlays.pebbles;
    this.#graph.show(model, scope, subject, overlays);
  }
}
