/** The entry point for Node. */

import { Client } from "./client.js";
import { Session } from "./session.js";
import { child, tcp } from "./streams.js";
import { PATIENCE_MS, webSocket } from "./websocket.js";
import type { ConnectOptions } from "./websocket.js";

export * from "./common.js";

const DEFAULT_TCP_PORT = 7460;

export interface SpawnOptions {
  /** The default is the program that `ISOSTAT` names, or else `isostat` on the `PATH`. */
  program?: string;
  /** More arguments for `isostat serve`. */
  flags?: string[];
}

/** Starts a server of this client's own, and starts it again should it crash. */
export async function spawn(options: SpawnOptions = {}): Promise<Client> {
  const { program = process.env.ISOSTAT || "isostat", flags = [] } = options;
  return new Client(await Session.start(child(program, ["serve", "--stdio", ...flags]), 0));
}

/** Connects to a running server at a `tcp:`, `ws:` or `wss:` URL. */
export async function connect(url: string, options: ConnectOptions = {}): Promise<Client> {
  const { protocol, hostname, port } = new URL(url);
  const host = hostname.replace(/^\[(.*)\]$/, "$1");
  const dial = protocol === "tcp:" ? tcp(host, Number(port || DEFAULT_TCP_PORT)) : webSocket(url, options);
  return new Client(await Session.start(dial, options.patience ?? PATIENCE_MS, options.token));
}
