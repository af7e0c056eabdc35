/** What is public in Node and in the browser alike. */

export { axis, body, constraint, design, file, plane, point } from "./builders.js";
export type { Client, JoinOptions, OpenOptions } from "./client.js";
export type { Document, EditOptions } from "./document.js";
export { ConnectionLost, EditsLost, IsostatError, Refused, ServerNotFound } from "./errors.js";
export type { Verdict } from "./verdict.js";
export type { ConnectOptions } from "./websocket.js";
