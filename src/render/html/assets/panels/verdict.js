// The verdict at the head of the page.

import { byId, html, icon, say } from "../base/dom.js";
import { capitalised, counted, numeral } from "../base/words.js";

/** @import { Model } from "../model/model.js" */

/** @param {Model} model */
export function showVerdict({ snapshot, size }) {
  const { title, design, report, whole } = snapshot;
  // Diagnostics come worst first.
  const worst = report.diagnostics[0]?.severity ?? "info";
  const tone = worst === "info" && report.placed ? "sound" : worst;
  document.title = `${title} · isostat`;
  say("title", title);
  const verdict = byId("verdict", HTMLElement);
  verdict.className = `tone-${tone}`;
  verdict.replaceChildren(icon(tone), html("span", {}, capitalised(report.summary)));

  const facts = [
    counted(size.bodies, "part"),
    counted(size.constraints, "constraint"),
    design.dimension && `${design.dimension}D`,
    report.placed ? "at the actual geometry" : "by count alone",
    design.description,
  ];
  say("facts", facts.filter(Boolean).join(" · "));

  const excerpt =
    whole &&
    `This page holds an excerpt: ${numeral(design.bodies.length)} of ${counted(whole.bodies, "part")}, ` +
      `${numeral(design.constraints.length)} of ${counted(whole.constraints, "constraint")} and the first ` +
      `${numeral(report.diagnostics.length)} of ${counted(whole.diagnostics, "diagnostic")}. ` +
      "The verdict is for the whole design, and isostat check --json gives the whole report.";
  say("excerpt", excerpt ?? "");
}
