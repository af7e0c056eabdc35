/** What is public in Node and in the browser alike. */

export { axis, body, constraint, cylinder, design, file, plane, point, sphere } from "./builders.js";
export { coupling, drive, slide, turn } from "./builders.js";
export type { BodyOptions, ConstraintOptions, DesignOptions } from "./builders.js";
export type { Client, JoinOptions, OpenOptions, WatchOptions } from "./client.js";
export type { Document, EditOptions, SweepOptions } from "./document.js";
export { ConnectionLost, EditsLost, IsostatError, Refused, ServerNotFound } from "./errors.js";
export * as sketches from "./sketch-builders.js";
export type { SketchDocument } from "./sketch-document.js";
export type { Verdict } from "./verdict.js";
export type { ConnectOptions } from "./websocket.js";
export { fromWorld } from "./world.js";
