/** What can go wrong. */

import type { Edit } from "./types.js";

export const NO_SUCH_DOCUMENT = -32010;
export const ALREADY_OPEN = -32011;
export const PAST_A_LIMIT = -32013;

/** The base of this package's errors. */
export class IsostatError extends Error {
  override name = "IsostatError";
}

/** The `isostat` program is not installed, or cannot be run. */
export class ServerNotFound extends IsostatError {
  override name = "ServerNotFound";
}

/** The server cannot be reached. The next call tries again. */
export class ConnectionLost extends IsostatError {
  override name = "ConnectionLost";
}

/** The server refused a call, which changed nothing. */
export class Refused extends IsostatError {
  override name = "Refused";

  constructor(
    message: string,
    readonly code: number,
    readonly data?: unknown,
  ) {
    super(message);
  }
}

/** After a crash, acknowledged edits no longer fitted a shared document that others had gone on editing. */
export class EditsLost extends IsostatError {
  override name = "EditsLost";
  readonly edits: Edit[] = [];
}
