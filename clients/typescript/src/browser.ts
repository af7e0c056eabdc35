/** The entry point for browsers. */

import "vscode-jsonrpc/browser";

import { Client } from "./client.js";
import { Session } from "./session.js";
import { PATIENCE_MS, webSocket } from "./websocket.js";
import type { ConnectOptions } from "./websocket.js";

export * from "./common.js";

/** Connects to `isostat serve --http` at a `ws:` or `wss:` URL. */
export async function connect(url: string, options: ConnectOptions = {}): Promise<Client> {
  return new Client(await Session.start(webSocket(url, options), options.patience ?? PATIENCE_MS));
}
