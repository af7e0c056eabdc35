/** What the server says of a design as it stands. */

import type { DesignDiagnostics, Diagnostic } from "./types.js";

/** The state of a document at one revision. */
export interface Verdict {
  readonly revision: number;
  /** One line for a status bar. */
  readonly summary: string;
  /** The degrees of freedom. Null if there is no analysis, and then `summary` says why. */
  readonly dof: number | null;
  /** All of them, errors first. */
  readonly diagnostics: readonly Diagnostic[];
}

const URGENCY = { error: 0, warning: 1, info: 2 };

/** Adds up the server's pushes, which give only what changed. */
export class Findings {
  readonly #diagnostics = new Map<string, Diagnostic>();
  #push: DesignDiagnostics | undefined;
  #verdict: Verdict | undefined;

  get latest(): Verdict | undefined {
    if (!this.#verdict && this.#push) {
      const { revision, summary, dof = null } = this.#push;
      const diagnostics = [...this.#diagnostics.values()];
      diagnostics.sort((a, b) => URGENCY[a.severity] - URGENCY[b.severity] || (a.id < b.id ? -1 : 1));
      this.#verdict = { revision, summary, dof, diagnostics };
    }
    return this.#verdict;
  }

  /** The latest verdict, if the current connection gave it and it has reached `revision`. */
  since(revision: number): Verdict | undefined {
    return this.#push && this.#push.revision >= revision ? this.latest : undefined;
  }

  absorb(push: DesignDiagnostics): void {
    for (const id of push.removed) this.#diagnostics.delete(id);
    for (const added of push.added) this.#diagnostics.set(added.id, added);
    this.#push = push;
    this.#verdict = undefined;
  }

  /** There is no analysis for now, for this `cause`. The next push still goes on from the last. */
  suspend(revision: number, cause: string): void {
    const summary = `Not analysed: ${cause}`;
    if (this.#verdict?.summary !== summary) this.#verdict = { revision, summary, dof: null, diagnostics: [] };
    this.#push = undefined;
  }

  /** A new connection pushes from nothing. Until it does, the latest verdict stands. */
  restart(): void {
    this.#verdict = this.latest;
    this.#diagnostics.clear();
    this.#push = undefined;
  }
}
