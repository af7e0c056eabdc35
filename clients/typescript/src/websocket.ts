/** Connecting to `isostat serve --http`. */

import type { Message } from "vscode-jsonrpc";

import { base64 } from "./builders.js";
import type { Dial } from "./connection.js";
import { ConnectionLost } from "./errors.js";

export const PATIENCE_MS = 30_000;

export interface ConnectOptions {
  /** The server's token, if it has one. */
  token?: string;
  /** For how many milliseconds a lost connection is tried again. The default is 30,000. */
  patience?: number;
  /** A class to use in place of the global one, which Node 20 lacks: that of the package `ws` will do. */
  WebSocket?: new (url: string, protocols: string[]) => unknown;
}

export function webSocket(url: string, { token, WebSocket = globalThis.WebSocket }: ConnectOptions): Dial {
  if (!WebSocket) throw new TypeError("there is no global WebSocket: give one as the option 'WebSocket'");
  // A page cannot set headers, so the token travels as a subprotocol, in the URL-safe alphabet.
  const encoded = base64(new TextEncoder().encode(token)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const protocols = token ? ["isostat", `bearer.${encoded}`] : ["isostat"];
  const { host } = new URL(url);

  return (received, ended) => {
    const socket = new WebSocket(url, protocols) as WebSocket;
    let unsent: string[] | undefined = [];
    socket.onopen = () => {
      for (const text of unsent ?? []) socket.send(text);
      unsent = undefined;
    };
    socket.onmessage = ({ data }) => {
      try {
        received(JSON.parse(data as string) as Message);
      } catch (cause) {
        ended(new ConnectionLost(`${host} is not an isostat server`, { cause }));
      }
    };
    // A browser does not say why a connection failed.
    socket.onerror = socket.onclose = () => {
      const refused = `cannot connect to ${host}: it is down, or refuses this token or origin`;
      ended(new ConnectionLost(unsent ? refused : "the server ended the connection"));
    };
    return {
      send: (message) => (unsent ? unsent.push(JSON.stringify(message)) : socket.send(JSON.stringify(message))),
      hangUp: () => socket.close(),
    };
  };
}
