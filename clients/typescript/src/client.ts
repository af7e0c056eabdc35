/** Opening designs on a server. */

import { Document } from "./document.js";
import { copied, Link, randomName, sourceParams } from "./link.js";
import type { Session } from "./session.js";
import { SketchDocument, sketchParams } from "./sketch-document.js";
import { SketchLink } from "./sketch-link.js";
import type { Design, File, Report, Sketch, SketchReport } from "./types.js";
import type { Verdict } from "./verdict.js";

export interface JoinOptions {
  /** Called with each new verdict. Those that are out of date before their turn are skipped. */
  onVerdict?: (verdict: Verdict) => void;
}

export interface WatchOptions extends JoinOptions {
  /** Whether only to read. A watcher keeps nothing open, and follows the `uri` when it is closed and shared again. */
  watch?: boolean;
}

export interface OpenOptions extends JoinOptions {
  /** The document's name on the server. The default is a random one. */
  uri?: string;
  /** Whether other clients can join it. */
  shared?: boolean;
}

/** A connection to a server. Get one from `spawn` or `connect`. */
export class Client {
  readonly #session: Session;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  /** Opens a design. */
  async open(source: Design | File, options: OpenOptions = {}): Promise<Document> {
    const { uri = `isostat:${randomName()}`, shared = false, onVerdict } = options;
    const link = new Link(this.#session, uri, shared, onVerdict);
    await link.start(source);
    return new Document(link);
  }

  /** Joins a document that another client opened as shared. */
  async join(uri: string, options: WatchOptions = {}): Promise<Document> {
    const link = new Link(this.#session, uri, !options.watch, options.onVerdict);
    await link.start(undefined, options.watch);
    return new Document(link);
  }

  /** The report on a design, with no document kept. */
  async check(source: Design | File): Promise<Report> {
    const params = copied(sourceParams(source));
    return this.#session.run((connection) => connection.call("design/check", params));
  }

  /** Opens a sketch. `only` names it, if a file has several. */
  async openSketch(source: Sketch | File, options: OpenOptions & { only?: string } = {}): Promise<SketchDocument> {
    const { uri = `isostat:${randomName()}`, shared = false, onVerdict, only } = options;
    const link = new SketchLink(this.#session, uri, shared, onVerdict, only);
    await link.start(source as Design | File);
    return new SketchDocument(link);
  }

  /** Joins a sketch that another client opened as shared. */
  async joinSketch(uri: string, options: WatchOptions = {}): Promise<SketchDocument> {
    const link = new SketchLink(this.#session, uri, !options.watch, options.onVerdict);
    await link.start(undefined, options.watch);
    return new SketchDocument(link);
  }

  /** The report on a sketch, with no document kept. */
  async checkSketch(source: Sketch | File, only?: string): Promise<SketchReport> {
    const params = copied({ ...sketchParams(source), only });
    return this.#session.run((connection) => connection.call("sketch/check", params));
  }

  /** Ends the connection, and the server if this client started it. */
  close(): void {
    this.#session.close();
  }
}
