/** A connection that is made again when it is lost. */

import { Connection } from "./connection.js";
import type { Dial } from "./connection.js";
import { ConnectionLost, IsostatError } from "./errors.js";

const HANDSHAKE_MS = 20_000;
// A call, or a design, that brings the server down must not do so for ever.
const TRIES_OF_A_CALL = 3;
const MOST_LOSSES = 5;
const IN_MS = 60_000;

/** An open document, as its session sees it. */
export interface Listener {
  notified(method: string, params: unknown): void;
  interrupted(): void;
  attach(connection: Connection): Promise<void>;
  failed(error: Error): void;
}

export class Session {
  readonly listeners = new Map<string, Listener>();
  readonly #dial: Dial;
  readonly #token: string | undefined;
  #patience = 0;
  #closed = false;
  #connection: Connection | undefined;
  #connecting: Promise<Connection> | undefined;
  #losses: number[] = [];

  private constructor(dial: Dial, token?: string) {
    this.#dial = dial;
    this.#token = token;
  }

  /** The first connection fails at once; a later one is tried for `patience` milliseconds. */
  static async start(dial: Dial, patience: number, token?: string): Promise<Session> {
    const session = new Session(dial, token);
    await session.#connected();
    session.#patience = patience;
    return session;
  }

  /** Runs `action`, which must be safe to repeat, on a new connection if need be. */
  async run<T>(action: (connection: Connection) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      const connection = await this.#connected();
      try {
        return await action(connection);
      } catch (error) {
        if (!(error instanceof ConnectionLost) || tries === TRIES_OF_A_CALL) throw error;
      }
    }
  }

  get closed(): boolean {
    return this.#closed;
  }

  close(): void {
    this.#closed = true;
    this.#connection?.close();
  }

  #connected(): Promise<Connection> {
    if (!this.#connecting && this.#connection?.lost === false) return Promise.resolve(this.#connection);
    return (this.#connecting ??= this.#keepTrying().finally(() => (this.#connecting = undefined)));
  }

  async #keepTrying(): Promise<Connection> {
    const deadline = performance.now() + this.#patience;
    for (let pause = 20; !this.#closed; pause = Math.min(2 * pause, 1000)) {
      try {
        return await this.#connect();
      } catch (error) {
        if (!(error instanceof ConnectionLost) || performance.now() >= deadline) throw error;
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
    throw new IsostatError("the client is closed");
  }

  async #connect(): Promise<Connection> {
    let established = false;
    const connection = (this.#connection = new Connection(
      this.#dial,
      (method, params) => this.#notified(method, params),
      () => established && this.#recover(),
    ));
    const timer = setTimeout(() => connection.close(new ConnectionLost("the server does not answer")), HANDSHAKE_MS);
    try {
      await connection.call("initialize", { capabilities: {}, initializationOptions: { token: this.#token } });
    } catch (error) {
      connection.close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
    established = true;
    connection.notify("initialized", {});
    return connection;
  }

  #notified(method: string, params: unknown): void {
    if (/^(design|sketch)\//.test(method))
      this.listeners.get((params as { uri: string }).uri)?.notified(method, params);
  }

  /** Reopens the documents unasked, for a client that only listens makes no call that would. */
  #recover(): void {
    const now = performance.now();
    this.#losses = [...this.#losses.filter((then) => now - then < IN_MS), now];
    for (const listener of this.listeners.values()) {
      listener.interrupted();
      const reopened =
        this.#losses.length < MOST_LOSSES
          ? this.run((connection) => listener.attach(connection))
          : Promise.reject(new ConnectionLost("the connection to the server keeps breaking"));
      reopened.catch((error: Error) => this.#closed || listener.failed(error));
    }
  }
}
