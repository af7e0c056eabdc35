// The selected subject in words, with a button for each thing that it concerns; or with none selected, the legend.

import { byId, html, icon } from "../base/dom.js";
import { numeral } from "../base/words.js";
import { jointKey, partKey } from "../model/subjects.js";
import { legendOf } from "./legend.js";

/** @import { Model } from "../model/model.js" */
/** @import { Subject } from "../model/subjects.js" */

const MOST_BUTTONS = 24;

/**
 * @param {Model} model
 * @param {Subject | undefined} subject
 * @param {Subject[]} diagnostics
 * @param {(key: string) => void} select
 */
export function showDetails(model, subject, diagnostics, select) {
  const details = byId("details", HTMLElement);
  const hadFocus = details.contains(document.activeElement);
  details.className = `tone-${subject?.tone ?? "plain"}`;
  if (!subject) {
    const hint = "Select a row of the list, or anything in a picture, and what it concerns is lit in both.";
    details.replaceChildren(html("p", { class: "hint" }, hint), legendOf(model));
    return;
  }

  /** @type {(heading: string, targets: {key: string, name: string}[]) => HTMLElement[]} */
  const line = (heading, targets) => {
    const others = targets.filter(({ key }) => key !== subject.key);
    const buttons = others.slice(0, MOST_BUTTONS).map(({ key, name }) => {
      const button = html("button", { class: "chip" }, name);
      button.addEventListener("click", () => select(key));
      return button;
    });
    const more = others.length > buttons.length ? `and ${numeral(others.length - buttons.length)} more` : "";
    return others.length === 0 ? [] : [html("dt", {}, heading), html("dd", {}, ...buttons, more)];
  };
  const joints = subject.joints.map((joint) => ({ key: jointKey(joint), name: joint.name }));
  const parts = subject.parts.map((part) => ({ key: partKey(part), name: part.name }));
  const own = subject.joints.find((joint) => jointKey(joint) === subject.key);
  const mentions = diagnostics.filter((other) => own && other.joints.includes(own));
  const related = mentions.map(({ key, title }) => ({ key, name: title }));

  details.replaceChildren(
    html("h2", {}, icon(subject.icon), html("bdi", {}, subject.title)),
    html("p", {}, subject.text),
    html("dl", {}, ...line("Constraints", joints), ...line("Parts", parts), ...line("Diagnostics", related)),
  );
  if (hadFocus) details.focus();
}
