/** Keeps one document open on whichever connection is current, and takes in what the server pushes about it. */

import type { Connection } from "./connection.js";
import { ALREADY_OPEN, ConnectionLost, EditsLost, IsostatError, NO_SUCH_DOCUMENT, Refused } from "./errors.js";
import { copy } from "./json.js";
import { Replica } from "./replica.js";
import type { Change, Snapshot } from "./replica.js";
import type { Listener, Session } from "./session.js";
import type { Design, DesignChanged, DesignDiagnostics, File } from "./types.js";
import { Findings } from "./verdict.js";
import type { Verdict } from "./verdict.js";

const REJOIN_MS = 500;

export function sourceParams(source: Design | File): object {
  return "name" in source ? { file: source } : { design: source };
}

/** Params are sent later, so they are copied now. JSON would turn NaN into null, which reads as "not given". */
export function copied(params: object): object {
  const finite = (key: string, value: unknown) => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError(`'${key}' is ${value}`);
    return ArrayBuffer.isView(value) ? copy(value) : value;
  };
  return JSON.parse(JSON.stringify(params, finite)) as object;
}

/** `crypto.randomUUID` is missing from pages that are not served over TLS. */
export function randomName(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join("-");
}

export class Link implements Listener {
  readonly replica: Replica;
  readonly findings = new Findings();
  readonly #session: Session;
  readonly #onVerdict: ((verdict: Verdict) => void) | undefined;
  readonly #author = randomName();
  #sequence = 0;
  /** Edits go one at a time: were two sent again out of order, the earlier would pass for applied. */
  #turn: Promise<unknown> = Promise.resolve();
  #connection: Connection | undefined;
  #attaching: { connection: Connection; done: Promise<void> } | undefined;
  #closed = false;
  #watching = false;
  #rejoining = false;
  #lostEdits: EditsLost | undefined;
  #early: (DesignChanged | "closed")[] | undefined;
  #waiters: (() => void)[] = [];
  #announced: Verdict | undefined;

  constructor(
    session: Session,
    readonly uri: string,
    shared: boolean,
    onVerdict?: (verdict: Verdict) => void,
  ) {
    this.#session = session;
    this.#onVerdict = onVerdict;
    this.replica = new Replica(shared);
  }

  /** Opens the document from `source`, or joins it if there is none. */
  async start(source?: Design | File, watch = false): Promise<void> {
    this.#watching = watch;
    const params = source && copied({ ...sourceParams(source), shared: this.replica.shared });
    if (this.#session.listeners.has(this.uri)) throw new Refused(`'${this.uri}' is open already`, ALREADY_OPEN);
    this.#session.listeners.set(this.uri, this);
    try {
      await this.#session.run(async (connection) => {
        this.#expectDesign();
        if (params) await this.call(connection, "open", params);
        this.#takeDesign(await (params ? this.call<Snapshot>(connection, "export") : this.#join(connection)));
        this.#connection = connection;
      });
    } catch (error) {
      this.#session.listeners.delete(this.uri);
      throw error;
    }
    this.#announceLater();
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#closed) return;
      this.#closed = true;
      this.interrupted();
      try {
        await this.#attaching?.done;
        if (this.#connection) await this.call(this.#connection, "close");
      } catch (error) {
        if (!(error instanceof ConnectionLost)) throw error;
      } finally {
        this.#session.listeners.delete(this.uri);
      }
    });
  }

  /** A read follows the edits that were called before it, and once it is sent holds up none. */
  async read<Result>(method: string, params: object): Promise<Result> {
    const copy = copied(params);
    return new Promise((resolve, reject) => {
      void this.#inTurn(
        () =>
          new Promise<void>((sent) => void this.#request<Result>(method, copy, sent).then(resolve, reject).then(sent)),
      );
    });
  }

  async edit<Result>(method: string, params: object): Promise<Result> {
    const copy = copied({ ...params, stamp: { author: this.#author, sequence: ++this.#sequence } });
    return this.#inTurn(() => this.#request(method, copy));
  }

  async wait(): Promise<Verdict> {
    await this.#turn;
    return this.#session.run(async (connection) => {
      await this.#ready(connection);
      for (const wanted = this.replica.revision; ;) {
        if (this.replica.ended) throw new Refused(`'${this.uri}' is no longer shared`, NO_SUCH_DOCUMENT);
        // A watched document may have begun anew.
        const verdict = this.findings.since(Math.min(wanted, this.replica.revision));
        if (verdict) return verdict;
        if (connection.lost || this.#closed) throw connection.cause;
        await new Promise<void>((wake) => this.#waiters.push(wake));
      }
    });
  }

  notified(method: string, params: unknown): void {
    if (method === "design/changed") {
      this.#follow(params as DesignChanged);
    } else if (method === "design/closed") {
      this.#follow("closed");
      this.findings.suspend(this.replica.revision, `'${this.uri}' is no longer shared`);
      this.interrupted();
      this.#announceLater();
    } else if (method === "design/diagnostics") {
      this.findings.absorb(params as DesignDiagnostics);
      this.interrupted();
      this.#announceLater();
    }
  }

  interrupted(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }

  failed(error: Error): void {
    if (!this.#connection?.lost) return;
    this.findings.suspend(this.replica.revision, error.message);
    this.#announceLater();
    if (this.#watching && error instanceof Refused && !this.#closed && !this.#rejoining) {
      this.#rejoining = true;
      setTimeout(() => this.#rejoin(), REJOIN_MS);
    }
  }

  async attach(connection: Connection): Promise<void> {
    if (!this.#connection || this.#closed || this.#connection === connection) return;
    if (connection.lost) throw connection.cause;
    if (this.#attaching?.connection !== connection) {
      this.#attaching = { connection, done: this.#restore(connection) };
    }
    return this.#attaching.done;
  }

  #follow(changed: DesignChanged | "closed"): void {
    if (this.#early) this.#early.push(changed);
    else this.replica.follow(changed);
  }

  #join(connection: Connection): Promise<Snapshot> {
    // A server of release 0.1 refuses the key, even when it is false.
    return this.call<Snapshot>(connection, "join", this.#watching ? { watch: true } : {});
  }

  /** After a crash a watcher has to wait for another client to share the document again. */
  #rejoin(): void {
    this.#rejoining = false;
    const attached = this.#session.run((connection) => this.attach(connection));
    attached.catch((error: Error) => this.#session.closed || this.failed(error));
  }

  #inTurn<T>(action: () => Promise<T>): Promise<T> {
    const done = this.#turn.then(action);
    this.#turn = done.catch(() => {});
    return done;
  }

  #request<Result>(method: string, params: object, sent?: () => void): Promise<Result> {
    return this.#session.run(async (connection) => {
      await this.#ready(connection);
      const reply = this.call<Result>(connection, method, params);
      sent?.();
      return reply;
    });
  }

  async #ready(connection: Connection): Promise<void> {
    if (this.#closed) throw new IsostatError(`'${this.uri}' is closed`);
    await this.attach(connection);
    const lost = this.#lostEdits;
    this.#lostEdits = undefined;
    if (lost) throw lost;
  }

  async #restore(connection: Connection): Promise<void> {
    try {
      await this.#reopen(connection);
      await this.#resend(connection);
      this.#connection = connection;
      this.#announceLater();
    } finally {
      if (this.#attaching?.connection === connection) this.#attaching = undefined;
    }
  }

  async #reopen(connection: Connection): Promise<void> {
    const held = this.replica.snapshot();
    this.#expectDesign();
    if (this.#watching) return this.#takeDesign(await this.#join(connection));
    for (;;) {
      const params = { ...held, shared: this.replica.shared };
      if (await unless(ALREADY_OPEN, this.call(connection, "open", params))) return this.#takeDesign(held);
      // It may end between the two calls, when the server notices that its last client is gone.
      const joined = await unless(NO_SUCH_DOCUMENT, this.#join(connection));
      if (joined) return this.#takeDesign(joined);
    }
  }

  async #resend(connection: Connection): Promise<void> {
    if ((this.replica.forgotten.get(this.#author) ?? 0) > this.replica.applied(this.#author)) {
      this.replica.forgotten.delete(this.#author);
      this.#lose("it was reopened from a copy older than this client remembers");
    }
    for (const change of this.replica.history()) {
      const { stamp, after, edits, design } = change;
      const [applied, ours] = [this.replica.applied(stamp.author), stamp.author === this.#author];
      // Another's change is left to its author if we missed the one before it.
      if (stamp.sequence <= applied || (!ours && after > applied)) continue;
      try {
        await this.call(connection, design ? "replace" : "edit", design ? { design, stamp } : { edits, stamp });
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        this.replica.discard(change);
        if (ours) this.#lose(error.message, change);
      }
    }
  }

  #lose(cause: string, change?: Change): void {
    this.#lostEdits ??= new EditsLost(`edits to '${this.uri}' were lost in a crash: ${cause}`);
    for (const edit of change?.edits ?? []) this.#lostEdits.edits.push(edit);
  }

  /** Changes may be read before the caller has the reply that they follow, so they are held back. */
  #expectDesign(): void {
    this.#early = [];
    this.findings.restart();
  }

  #takeDesign(snapshot: Snapshot): void {
    this.replica.reset(snapshot);
    for (const changed of this.#early ?? []) this.replica.follow(changed);
    this.#early = undefined;
  }

  protected call<Result = object>(connection: Connection, method: string, params: object = {}): Promise<Result> {
    return connection.call(`design/${method}`, { ...params, uri: this.uri });
  }

  /** From a timer, so that the caller of `open` has its document first, and a throw harms no connection. */
  #announceLater(): void {
    if (!this.#onVerdict) return;
    setTimeout(() => {
      if (!this.#connection || this.#attaching || this.#closed) return;
      const verdict = this.findings.latest;
      if (verdict && verdict !== this.#announced) this.#onVerdict?.((this.#announced = verdict));
    });
  }
}

async function unless<T>(code: number, call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof Refused && error.code === code) return undefined;
    throw error;
  }
}
