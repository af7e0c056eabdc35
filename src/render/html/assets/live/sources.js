// The ways to give a served page a design: drop a file, choose one, or name a shared document.

import { byId, say } from "../base/dom.js";
import { messageOf } from "../base/words.js";
import { Feed } from "./feed.js";

/** @import { Viewer } from "../viewer.js" */
/** @import { Source } from "./feed.js" */

/** @param {Viewer} viewer */
export function offerSources(viewer) {
  /** @type {Feed | undefined} */
  let feed;
  viewer.onRequest = () => void feed?.refresh();

  /** @param {Source} source */
  const watch = (source) => {
    feed?.stop();
    feed = new Feed(source, viewer, showStatus);
    const query = source.file ? "" : `?${new URLSearchParams({ uri: source.uri })}`;
    history.replaceState(null, "", location.origin + location.pathname + query);
  };

  /** @param {File | undefined} file */
  const open = async (file) => {
    if (!file) return;
    try {
      watch({ uri: file.name, file: { name: file.name, base64: await asBase64(file) } });
    } catch (error) {
      say("problem", `${file.name}: ${messageOf(error)}`);
    }
  };

  const chooser = byId("file", HTMLInputElement);
  for (const id of ["choose", "choose-first"]) byId(id, HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    void open(chooser.files?.[0]);
    chooser.value = "";
  });

  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    void open(event.dataTransfer?.files[0]);
  });

  const uri = byId("uri", HTMLInputElement);
  byId("sources", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    watch({ uri: uri.value.trim() });
  });

  for (const id of ["sources", "welcome"]) byId(id, HTMLElement).hidden = false;
  uri.value = new URLSearchParams(location.search).get("uri") ?? "";
  if (uri.value !== "") watch({ uri: uri.value });
}

/** @type {(status: string, problem: string) => void} */
const showStatus = (status, problem) => {
  say("status", status);
  say("problem", problem);
  // An old verdict must not pass for the current one.
  document.body.classList.toggle("outdated", problem !== "");
};

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function asBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(String(reader.result).split(";base64,")[1] ?? ""));
    reader.addEventListener("error", () => reject(reader.error));
    reader.readAsDataURL(file);
  });
}
