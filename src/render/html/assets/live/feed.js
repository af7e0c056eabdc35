// Keeps the viewer in step with one document on the server, through edits and lost connections.

import { messageOf, numeral } from "../base/words.js";
import { Connection } from "./connection.js";

/** @import { Viewer } from "../viewer.js" */

/**
 * @typedef {object} Source
 * @property {string} uri
 * @property {{name: string, base64: string}} [file] Opened as a private document. Without it, `uri` is joined.
 */

/** @typedef {(status: string, problem: string) => void} StatusSink */

const RETRY_MILLISECONDS = 2000;

export class Feed {
  #source;
  #viewer;
  #tell;
  /** @type {Connection | null} */
  #connection = null;
  #retry = 0;
  #shown = false;
  #fetching = false;
  #outdated = false;

  /**
   * @param {Source} source
   * @param {Viewer} viewer
   * @param {StatusSink} tell
   */
  constructor(source, viewer, tell) {
    this.#source = source;
    this.#viewer = viewer;
    this.#tell = tell;
    tell(source.file ? "Reading…" : "Connecting…", "");
    void this.#connect();
  }

  stop() {
    clearTimeout(this.#retry);
    this.#tell = () => {};
    this.#connection?.close();
    this.#connection = null;
  }

  /** Fetches the newest revision. Those that pass while one is being fetched are skipped. */
  async refresh() {
    this.#outdated = true;
    if (this.#fetching) return;
    this.#fetching = true;
    while (this.#outdated && this.#connection) {
      this.#outdated = false;
      const start = performance.now();
      await this.#fetch(this.#connection).catch((error) => this.#fail(error));
      // Resting as long as it took leaves the page time for its user, however large the design and fast the edits.
      await new Promise((resume) => setTimeout(resume, Math.min(performance.now() - start, 1000)));
    }
    this.#fetching = false;
  }

  async #connect() {
    const { uri, file } = this.#source;
    const connection = (this.#connection = new Connection(uri));
    connection.onNotification = ({ method, params }) => {
      if (method !== "design/diagnostics") return;
      if (params?.failure) this.#fail(`the analysis failed: ${params.failure}`);
      else void this.refresh();
    };
    try {
      await connection.call("initialize", { capabilities: {} });
      await (file ? connection.call("design/open", { uri, file }) : connection.call("design/join", { uri }));
      connection.onLost = () => this.#retryAfter("the connection to the server was lost");
    } catch (error) {
      // A shared document may yet be opened, but a file that was refused will be refused again.
      if (file && !this.#shown) this.#fail(error);
      else this.#retryAfter(error);
    }
  }

  /** @param {unknown} error */
  #retryAfter(error) {
    if (!this.#connection) return;
    this.#connection.close();
    this.#connection = null;
    this.#fail(`${messageOf(error)}. Trying again…`);
    this.#retry = setTimeout(() => void this.#connect(), RETRY_MILLISECONDS);
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#tell(this.#shown ? "Out of date" : "", `${this.#source.uri}: ${messageOf(error)}`);
  }

  /** @param {Connection} connection */
  async #fetch(connection) {
    const { uri, file } = this.#source;
    /** @type {(what: string) => (error: unknown) => string} */
    const without = (what) => (error) => `No ${what}: ${messageOf(error)}.`;
    const [{ design }, report, motions, pebbles, factors] = await Promise.all([
      connection.call("design/export", { uri }),
      connection.call("design/report", { uri }),
      connection.call("design/motions", { uri }).catch(without("motions")),
      this.#viewer.wants("pebbles")
        ? connection.call("design/pebbles", { uri }).catch(without("pebbles"))
        : "Fetching the pebbles…",
      this.#viewer.wants("factors")
        ? connection.call("design/factors", { uri, maxTerms: 6 }).catch(without("factors"))
        : "Fetching the factors…",
    ]);
    if (connection !== this.#connection) return;
    this.#viewer.load({ title: uri, design, report, motions, pebbles, factors }, this.#shown);
    this.#shown = true;
    this.#tell(file ? "" : `Live · revision ${numeral(report.revision)}`, "");
  }
}
