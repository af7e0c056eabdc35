// The list beside a sketch: its findings with their fixes, what is free, and what would finish it.

import { html } from "../base/dom.js";

/** @import { Shown } from "./wire.js" */

/** The most entries under one heading. */
const MOST_ENTRIES = 200;

/** The kinds of constraint whose names are not plain words. */
const NOUNS = new Map([
  ["distance-x", "horizontal distance"],
  ["distance-y", "vertical distance"],
]);

/**
 * @param {Shown} shown
 * @param {(ids: string[]) => void} mark Told the elements of the entry that is chosen.
 */
export function findings({ sketch, diagnostics = [], elements = [], fixes = [], finish = [] }, mark) {
  const list = html("div");
  /** @type {(tone: string, text: string, ids: string[]) => HTMLElement} */
  const entry = (tone, text, ids) => {
    const button = html("button", { class: tone, type: "button", "aria-pressed": "false" }, text);
    button.addEventListener("click", () => {
      const pressed = list.querySelector('[aria-pressed="true"]');
      pressed?.setAttribute("aria-pressed", "false");
      if (pressed !== button) button.setAttribute("aria-pressed", "true");
      mark(pressed === button ? [] : ids);
    });
    return button;
  };
  /** @type {<T>(heading: string, items: T[], show: (item: T) => HTMLElement[]) => void} */
  const section = (heading, items, show) => {
    if (items.length > 0) list.append(html("h2", {}, heading), ...items.slice(0, MOST_ENTRIES).flatMap(show));
    if (items.length > MOST_ENTRIES) list.append(html("p", {}, `and ${items.length - MOST_ENTRIES} more`));
  };
  const names = new Map(sketch?.elements.map(({ id, label }) => [id, label ?? id]));
  section("Findings", diagnostics, ({ id, severity, message, elements }) => [
    entry(severity, message, elements),
    ...fixes.filter((fix) => fix.diagnostic === id).map((fix) => html("p", {}, `${fix.title} → ${fix.summary}`)),
  ]);
  const free = elements.filter(({ how }) => how !== undefined);
  section("Still free", free, ({ id, how }) => [entry("free", `${names.get(id)}: ${how}`, [id])]);
  section("To finish it, add", finish, ({ kind, on, value }) => {
    const ids = on.map((operand) => operand.replace(/\..*/, ""));
    const unit = kind === "angle" ? "°" : sketch?.unit && kind !== "weight" ? ` ${sketch.unit}` : "";
    const size = value === undefined ? "" : ` = ${value}${unit}`;
    return [entry("defined", `${NOUNS.get(kind) ?? kind} on ${on.join(", ")}${size}`, ids)];
  });
  if (list.childElementCount === 0) list.append(html("h2", {}, "Nothing to report"));
  return list;
}
