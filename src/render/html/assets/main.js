// A page that `check --html` wrote holds a snapshot. One that a server sent holds null, and asks the server.

import { byId } from "./base/dom.js";
import { offerSources } from "./live/sources.js";
import { bindShortcuts } from "./panels/shortcuts.js";
import { Viewer } from "./viewer.js";

/** @type {import("./model/wire.js").Snapshot | null} */
const embedded = JSON.parse(byId("snapshot", HTMLScriptElement).text);
const pageViewer = new Viewer();
bindShortcuts(pageViewer);
if (embedded) pageViewer.load(embedded, false);
else offerSources(pageViewer);
