// The tabs, the filter and the list of subjects.

import { byId, html, icon, say } from "../base/dom.js";
import { capitalised, numeral } from "../base/words.js";

/** @import { Listing, Subject, Topic } from "../model/subjects.js" */

/** Long lists are put into the page this many rows at a time. */
const ROWS_AT_ONCE = 100;

const LIST_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
  ["PageDown", 10],
  ["PageUp", -10],
  ["End", Infinity],
  ["Home", -Infinity],
]);

export class Sidebar {
  #tabs = byId("tabs", HTMLElement);
  #filter = byId("filter", HTMLInputElement);
  #list = byId("list", HTMLElement);
  #select;
  #openTopic;
  /** @type {Listing} */
  #listing = { subjects: [], whenEmpty: "" };
  /** @type {Subject[]} */
  #matches = [];
  /** The index in `#matches` of the list's first row. */
  #firstRow = 0;
  /** @type {string | null} */
  #selected = null;

  /**
   * @param {(key: string) => void} select
   * @param {(topic: Topic) => void} openTopic
   */
  constructor(select, openTopic) {
    this.#select = select;
    this.#openTopic = openTopic;
    this.#filter.addEventListener("input", () => this.#refill());
    this.#filter.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowDown" && event.key !== "Enter") return;
      this.#list.focus();
      this.#step(-Infinity);
    });
    this.#list.addEventListener("keydown", (event) => {
      const step = LIST_STEPS.get(event.key);
      if (step === undefined) return;
      event.preventDefault();
      this.#step(step);
    });
    this.#list.addEventListener("scroll", () => this.#extend());
  }

  /**
   * @param {Map<Topic, Listing>} listings
   * @param {Topic} topic
   * @param {string | null} selected
   */
  show(listings, topic, selected) {
    const listing = listings.get(topic) ?? this.#listing;
    const changed = listing !== this.#listing;
    const moved = selected !== this.#selected;
    this.#listing = listing;
    this.#selected = selected;
    if (changed) {
      this.#showTabs(listings, topic);
      this.#refill();
    }
    if (changed || moved) this.#markSelected();
  }

  clearFilter() {
    this.#filter.value = "";
    this.#list.scrollTop = 0;
    this.#refill();
    this.#markSelected();
  }

  /**
   * @param {Map<Topic, Listing>} listings
   * @param {Topic} current
   */
  #showTabs(listings, current) {
    const topics = [...listings.keys()];
    const hadFocus = this.#tabs.contains(document.activeElement);
    const tabs = [...listings].map(([topic, { subjects }], index) => {
      const open = topic === current;
      const attributes = {
        role: "tab",
        "aria-selected": String(open),
        "aria-controls": "topic",
        tabindex: open ? 0 : -1,
      };
      const count = html("span", { class: "count" }, subjects.length > 0 ? numeral(subjects.length) : "");
      const tab = html("button", attributes, capitalised(topic), " ", count);
      tab.addEventListener("click", () => this.#openTopic(topic));
      tab.addEventListener("keydown", ({ key }) => {
        const step = Number(key === "ArrowRight") - Number(key === "ArrowLeft");
        if (step !== 0) this.#openTopic(topics.at((index + step) % topics.length) ?? topic);
      });
      return tab;
    });
    this.#tabs.replaceChildren(...tabs);
    if (hadFocus) tabs[topics.indexOf(current)]?.focus();
    this.#list.setAttribute("aria-label", capitalised(current));
  }

  #refill() {
    const wanted = this.#filter.value.trim().toLowerCase();
    const { subjects, whenEmpty, caveat = "" } = this.#listing;
    /** @type {(subject: Subject) => boolean} */
    const matches = ({ title, text }) => `${title} ${text}`.toLowerCase().includes(wanted);
    this.#matches = wanted === "" ? subjects : subjects.filter(matches);
    this.#fillFrom(0);
    const whyNone = subjects.length > 0 ? "Nothing here matches the filter." : whenEmpty;
    say("list-note", this.#matches.length > 0 ? caveat : whyNone);
  }

  /** @param {number} firstRow */
  #fillFrom(firstRow) {
    this.#firstRow = firstRow;
    this.#list.replaceChildren(...this.#rows(firstRow, firstRow + ROWS_AT_ONCE));
  }

  /** Adds rows at whichever end of the list has been scrolled near. */
  #extend() {
    const list = this.#list;
    const end = this.#firstRow + list.childElementCount;
    if (list.scrollHeight - list.scrollTop < 2 * list.clientHeight) list.append(...this.#rows(end, end + ROWS_AT_ONCE));
    if (list.scrollTop < list.clientHeight && this.#firstRow > 0) {
      const [start, below] = [Math.max(this.#firstRow - ROWS_AT_ONCE, 0), list.scrollHeight - list.scrollTop];
      list.prepend(...this.#rows(start, this.#firstRow));
      this.#firstRow = start;
      list.scrollTop = list.scrollHeight - below;
    }
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  #rows(start, end) {
    return this.#matches.slice(start, end).map(({ key, icon: symbol, tone, title, text }, offset) => {
      const attributes = {
        id: `row-${start + offset}`,
        class: `tone-${tone}`,
        role: "option",
        "aria-selected": String(key === this.#selected),
        "aria-posinset": start + offset + 1,
        "aria-setsize": this.#matches.length,
      };
      const severity = html("span", { class: "severity" }, tone === "plain" ? "" : tone);
      const row = html("li", attributes, icon(symbol), html("strong", {}, title), severity, html("p", {}, text));
      row.addEventListener("click", () => this.#select(key));
      return row;
    });
  }

  #selectedIndex() {
    return this.#matches.findIndex((subject) => subject.key === this.#selected);
  }

  #markSelected() {
    const index = this.#selectedIndex();
    this.#list.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
    this.#list.removeAttribute("aria-activedescendant");
    if (index < 0) return;
    if (!this.#list.children[index - this.#firstRow]) this.#fillFrom(Math.max(index - ROWS_AT_ONCE / 2, 0));
    const row = this.#list.children[index - this.#firstRow];
    row?.setAttribute("aria-selected", "true");
    row?.scrollIntoView({ block: "nearest" });
    this.#list.setAttribute("aria-activedescendant", `row-${index}`);
  }

  /** @param {number} rows */
  #step(rows) {
    const next = this.#matches[Math.max(Math.min(this.#selectedIndex() + rows, this.#matches.length - 1), 0)];
    if (next) this.#select(next.key);
  }
}
