// A slider that takes the mechanism through its real stroke, over a plot of the other joints.

import { byId, html, say, svg } from "../base/dom.js";
import { patchChildren } from "../base/patch.js";
import { counted, figure, messageOf } from "../base/words.js";
import { allInputs, inputOf } from "../model/inputs.js";
import { Plot } from "../pictures/plot.js";

/** @import { Input } from "../model/inputs.js" */
/** @import { Model } from "../model/model.js" */
/** @import { Mover, OrReason, Stroke, Trace } from "../model/wire.js" */

/** The style sheet has a colour and a dash for each. */
const MOST_TRACES = 8;
const MOST_INPUTS = 300;
const PLAYBACK = { leastFramesASecond: 12, mostSeconds: 15 };

export class StrokePane {
  #pane = byId("stroke-pane", HTMLElement);
  #choice = byId("stroke-input", HTMLSelectElement);
  #slider = byId("stroke-slider", HTMLInputElement);
  #playButton = byId("stroke-play", HTMLElement);
  #plot = new Plot(byId("plot", SVGSVGElement));
  #moved;
  /** @type {Model | null} */
  #model = null;
  /** @type {Input[]} */
  #inputs = [];
  /** The key of the input that was chosen last. */
  #chosen = "";
  /** The input and the design whose stroke is shown, or is on its way. */
  #asked = "";
  #request = new AbortController();
  /** @type {Stroke | null} */
  #stroke = null;
  /** @type {Trace[]} */
  #traces = [];
  #player = 0;

  /**
   * A served page sets this.
   * @type {Mover | undefined}
   */
  mover;

  /** @param {() => void} moved Called when `place` has changed. */
  constructor(moved) {
    this.#moved = moved;
    this.#choice.addEventListener("change", () => {
      this.#chosen = this.#choice.value;
      void this.#follow();
    });
    this.#slider.addEventListener("input", () => {
      this.pause();
      this.#goTo(this.#slider.valueAsNumber);
    });
    this.#playButton.addEventListener("click", () => (this.#player ? this.pause() : this.#play()));
  }

  /** The stroke's frames, and the one at which the slider stands. */
  get place() {
    const frames = this.#stroke?.frames ?? [];
    return { frames, frame: frames[this.#slider.valueAsNumber] };
  }

  /** @param {Model} model */
  load(model) {
    this.#model = model;
    const written = model.snapshot.strokes?.map(({ id, coordinate }) => inputOf(model, id, coordinate));
    this.#inputs = written ?? allInputs(model);
  }

  /** Whether there is anything to move. */
  get isOffered() {
    return this.#inputs.length > 0;
  }

  /**
   * Turns to the first of these joints and drives that has a stroke, unless one of them is chosen already.
   * @param {string[]} ids
   */
  prefer(ids) {
    const wanted = new Set(ids);
    const found = this.#inputs.filter(({ id }) => wanted.has(id));
    if (!found.some(({ key }) => key === this.#chosen)) this.#chosen = found[0]?.key ?? this.#chosen;
  }

  /** @param {boolean} open */
  show(open) {
    this.#pane.hidden = !open;
    if (open) return void this.#follow();
    this.#request.abort();
    this.pause();
    [this.#asked, this.#stroke] = ["", null];
  }

  pause() {
    clearInterval(this.#player);
    this.#player = 0;
    this.#playButton.setAttribute("aria-pressed", "false");
  }

  /** Goes to and fro between the ends, or on and on if nothing stops it. */
  #play() {
    const { frames = [], range = null } = this.#stroke ?? {};
    const last = frames.length - 1;
    let step = 1;
    const advance = () => {
      const now = this.#slider.valueAsNumber;
      if (range && (now + step < 0 || now + step > last)) step = -step;
      this.#goTo(range ? now + step : (now % last) + 1);
    };
    this.#player = setInterval(advance, 1000 / Math.max(PLAYBACK.leastFramesASecond, last / PLAYBACK.mostSeconds));
    this.#playButton.setAttribute("aria-pressed", "true");
  }

  async #follow() {
    const [model, input] = [this.#model, this.#inputs.find(({ key }) => key === this.#chosen) ?? this.#inputs[0]];
    if (!model || !input) return;
    const listed = new Set([...this.#inputs.slice(0, MOST_INPUTS), input]);
    const options = [...listed].map(({ key, name }) => html("option", { value: key }, name));
    patchChildren(this.#choice, options);
    this.#choice.value = this.#chosen = input.key;

    const asked = input.key + model.fingerprint();
    if (asked === this.#asked) return;
    const wasAt = this.#asked.startsWith(`${input.key}{`) ? this.place.frame?.at : 0;
    this.#asked = asked;
    this.#request.abort();
    const { signal } = (this.#request = new AbortController());
    const written = model.snapshot.strokes?.find(({ id }) => id === input.id);
    if (written || !this.mover) return this.#take(written ?? "This page has no stroke of it.", 0);
    this.#take("Following the stroke…", 0);
    const found = await this.mover.sweep(input, signal).catch((error) => `No stroke: ${messageOf(error)}.`);
    if (!signal.aborted) this.#take(found, wasAt ?? 0);
  }

  /** @type {(found: OrReason<Stroke>, near: number) => void} */
  #take(found, near) {
    this.pause();
    const stroke = typeof found === "string" ? null : found;
    const others = stroke?.joints.filter((it) => it.joint !== stroke.id || it.coordinate !== stroke.coordinate) ?? [];
    const left = others.length - MOST_TRACES;
    const sentences = [
      stroke?.partial && "This page holds one turn of a longer stroke, which isostat sweep gives whole.",
      // The ends of a part of a stroke are the page's own, unless something stops it there.
      stroke ? (!stroke.partial || stroke.stops.length > 0) && stroke.message : found,
      left > 0 && `The plot leaves out ${counted(left, "more joint")}.`,
    ];
    say("stroke-message", sentences.filter(Boolean).join(" "));

    const frames = stroke?.frames ?? [];
    const travels = frames[0]?.at !== frames.at(-1)?.at;
    [this.#stroke, this.#traces] = [travels ? stroke : null, others.slice(0, MOST_TRACES)];
    byId("stroke-travel", HTMLElement).hidden = this.#playButton.hidden = !travels;
    if (!this.#stroke) return this.#moved();
    this.#slider.max = String(frames.length - 1);
    this.#plot.show(this.#stroke, this.#traces, this.#units());
    const distances = frames.map(({ at }) => Math.abs(at - near));
    this.#goTo(distances.indexOf(Math.min(...distances)));
  }

  /** What follows a number. A drive's sum has a unit only if it is one coordinate as it stands. */
  #units() {
    const { unit } = this.#model?.snapshot.design ?? {};
    const units = { turn: "°", slide: unit ? ` ${unit}` : "" };
    const [term, another] = this.#model?.ties.get(this.#stroke?.id ?? "")?.terms ?? [];
    const coordinate = this.#stroke?.coordinate ?? (!another && (term?.factor ?? 1) === 1 && term?.coordinate);
    return { ...units, input: coordinate ? units[coordinate] : "" };
  }

  /** @param {number} index */
  #goTo(index) {
    this.#slider.value = String(index);
    const [{ frame }, units] = [this.place, this.#units()];
    if (!frame) return;
    const at = figure(frame.at) + units.input;
    say("stroke-at", at);
    this.#slider.setAttribute("aria-valuetext", at);
    this.#plot.point(frame.at);
    const readings = this.#traces.map(({ joint, coordinate, values }, trace) => {
      const line = svg("path", { class: `trace trace-${trace}`, d: "M1 5h22" });
      const name = html("bdi", {}, this.#model?.joints.get(joint)?.name ?? joint);
      const value = html("span", { class: "reading" }, figure(values[index] ?? 0) + units[coordinate]);
      return html("li", {}, svg("svg", { width: 24, height: 10 }, line), name, value);
    });
    patchChildren(byId("stroke-readings", HTMLElement), readings);
    this.#moved();
  }
}
