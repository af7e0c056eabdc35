/** What an open design and an open sketch have in common. */

import type { Link } from "./link.js";
import type { Verdict } from "./verdict.js";

export abstract class OpenDocument {
  /** @internal */
  protected readonly link: Link;

  /** @internal */
  constructor(link: Link) {
    this.link = link;
  }

  /** Its name on the server. */
  get uri(): string {
    return this.link.uri;
  }

  /** Rises by 1 with each call that edits it. */
  get revision(): number {
    return this.link.replica.revision;
  }

  /** The latest verdict, which may be of an earlier revision. */
  get verdict(): Verdict | undefined {
    return this.link.findings.latest;
  }

  /** The verdict on the edits so far. */
  wait(): Promise<Verdict> {
    return this.link.wait();
  }

  /** Leaves the document, which ends when its last client leaves. */
  close(): Promise<void> {
    return this.link.close();
  }
}
