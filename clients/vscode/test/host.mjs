// A stand-in for the `vscode` module: what the extension touches is real, and the rest accepts any use.
import { EventEmitter as Emitter } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";

import { URI } from "vscode-uri";

/** Can be called, constructed, extended and iterated, and does nothing. */
const inert = () =>
  new Proxy(function () {}, {
    get: (target, key) =>
      key === "prototype"
        ? target.prototype
        : key === "then"
          ? undefined
          : typeof key === "symbol"
            ? [][key]?.bind([])
            : inert(),
    apply: inert,
  });
const withRest = (real) => new Proxy(real, { get: (target, key) => (key in target ? target[key] : inert()) });

/** A class that keeps its arguments under these names. */
const record = (...names) =>
  class {
    constructor(...values) {
      names.forEach((name, index) => (this[name] = values[index]));
    }
  };

class EventEmitter {
  #listeners = new Set();
  event = (listener, self) => {
    const bound = listener.bind(self);
    this.#listeners.add(bound);
    return { dispose: () => this.#listeners.delete(bound) };
  };
  fire = (value) => this.#listeners.forEach((listener) => listener(value));
  dispose = () => this.#listeners.clear();
}

/** Loads the bundled extension. `shown` emits `status`, `diagnostics` and `message` as the user would get them. */
export function host(program, uri, text) {
  const shown = new Emitter();
  const changes = new EventEmitter();
  const commands = new Map();
  const document = { uri: URI.parse(uri), languageId: "jsonc", version: 1, getText: () => text };
  const item = withRest({ show: () => shown.emit("status", item.text, item.backgroundColor?.id) });
  const vscode = withRest({
    version: "1.91.0",
    env: { appName: "test", language: "en" },
    Uri: URI,
    EventEmitter,
    ThemeColor: record("id"),
    Range: record("startLine", "startColumn", "endLine", "endColumn"),
    Diagnostic: record("range", "message", "severity"),
    CancellationTokenSource: class {
      token = { isCancellationRequested: false };
      cancel() {}
    },
    commands: { registerCommand: (name, run) => commands.set(name, run) },
    languages: withRest({
      match: () => 10,
      createDiagnosticCollection: () => withRest({ set: (_, list) => shown.emit("diagnostics", list) }),
    }),
    window: withRest({
      activeTextEditor: { document },
      createStatusBarItem: () => item,
      showErrorMessage: async (message) => void shown.emit("message", message),
    }),
    workspace: withRest({
      textDocuments: [document],
      workspaceFolders: undefined,
      getConfiguration: () => ({ get: (key, fallback) => (key === "path" ? program : fallback) }),
      onDidChangeTextDocument: changes.event,
    }),
  });

  const bundle = new URL("../dist/extension.js", import.meta.url);
  const require = (name) => (name === "vscode" ? vscode : createRequire(bundle)(name));
  const module = { exports: {} };
  compileFunction(readFileSync(bundle, "utf8"), ["module", "exports", "require"])(module, module.exports, require);

  function retype(newText) {
    const range = { start: { line: 0, character: 0 }, end: { line: text.split("\n").length, character: 0 } };
    text = newText;
    document.version += 1;
    changes.fire({ document, contentChanges: [{ range, text }] });
  }
  return { extension: module.exports, shown, commands, retype };
}
