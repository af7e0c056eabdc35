/**
 * The client's copy of a document, from which it is reopened.
 *
 * The server stores nothing, so after a crash the first client back reopens a shared document, from a copy that may
 * be behind. Each change therefore bears a stamp, its author and a rising number, and the server applies no stamp
 * twice. Every client keeps the recent changes, and sends again those that the reopened document lacks.
 */

import type { Body, Constraint, Coupling, Design, DesignChanged, Edit, Stamp } from "./types.js";

// The server knows only so many authors, and would apply again a change whose author it has forgotten.
const MOST_AUTHORS = 4096;
const REMEMBERED_CHANGES = MOST_AUTHORS / 2;

export interface Change {
  stamp: Stamp;
  /** The number of the same author's change before it. */
  after: number;
  edits: Edit[];
  design?: Design | null;
}

export interface Snapshot {
  design: Design;
  revision: number;
  stamps?: Record<string, number>;
}

/** Follows `design/changed`, which the server also sends for our own stamped edits, before it replies. */
export class Replica {
  revision = 0;
  /** Whether a watched document has been closed. The next change brings a new one, at any revision. */
  ended = false;
  /** For each author, the last change that has left the history. */
  readonly forgotten = new Map<string, number>();
  readonly #history = new Map<string, Change>();
  #stamps = new Map<string, number>();
  #header!: Design;
  #bodies = new Map<string, Body>();
  #constraints = new Map<string, Constraint>();
  #couplings = new Map<string, Coupling>();
  #drives = new Map<string, Coupling>();

  constructor(readonly shared: boolean) {}

  reset({ design, revision, stamps = {} }: Snapshot): void {
    this.take(design);
    this.revision = revision;
    this.ended = false;
    // Authors stay in the order of their last change, after those whose last change we have not seen.
    const order = new Map([...this.#stamps.keys()].map((author, place) => [author, place]));
    this.#stamps = new Map(Object.entries(stamps).sort(([a], [b]) => (order.get(a) ?? -1) - (order.get(b) ?? -1)));
  }

  snapshot(): Snapshot {
    return { design: this.content(), revision: this.revision, stamps: Object.fromEntries(this.#stamps) };
  }

  protected content(): Design {
    return {
      ...this.#header,
      bodies: [...this.#bodies.values()],
      constraints: [...this.#constraints.values()],
      ...(this.#couplings.size > 0 && { couplings: [...this.#couplings.values()] }),
      ...(this.#drives.size > 0 && { drives: [...this.#drives.values()] }),
    };
  }

  /** The number of the author's last change that the document has. */
  applied(author: string): number {
    return this.#stamps.get(author) ?? 0;
  }

  history(): Change[] {
    return [...this.#history.values()];
  }

  discard(change: Change): void {
    this.#history.delete(key(change));
  }

  follow(changed: DesignChanged | "closed"): void {
    if (changed === "closed") {
      this.ended = true;
      return;
    }
    const { revision, stamp, edits, design } = changed;
    if (stamp) this.#remember({ stamp, after: this.applied(stamp.author), edits, design });
    if (revision <= this.revision && !this.ended) return; // it came before the design that we were given
    this.revision = revision;
    this.ended = false;
    if (design) this.take(design);
    for (const edit of edits) this.apply(edit);
  }

  #remember(change: Change): void {
    this.#stamps.delete(change.stamp.author);
    this.#stamps.set(change.stamp.author, Math.max(change.stamp.sequence, change.after));
    const [idlest] = this.#stamps.keys();
    if (idlest !== undefined && this.#stamps.size > MOST_AUTHORS) {
      this.#stamps.delete(idlest);
      this.forgotten.delete(idlest);
    }
    if (this.shared && !this.#history.has(key(change))) this.#history.set(key(change), change);
    const [oldest] = this.#history.values();
    if (oldest && this.#history.size > REMEMBERED_CHANGES) {
      this.discard(oldest);
      this.forgotten.set(oldest.stamp.author, oldest.stamp.sequence);
    }
  }

  protected take({ bodies, constraints, couplings = [], drives = [], ...header }: Design): void {
    this.#header = { ...header, bodies: [], constraints: [] };
    this.#bodies = byId(bodies);
    this.#constraints = byId(constraints);
    this.#couplings = byId(couplings);
    this.#drives = byId(drives);
  }

  // A Map keeps an updated item in its place and puts a new one last, as document order does.
  protected apply(edit: Edit): void {
    switch (edit.op) {
      case "addBody":
      case "updateBody":
        this.#bodies.set(edit.body.id, edit.body);
        break;
      case "addConstraint":
      case "updateConstraint":
        this.#constraints.set(edit.constraint.id, edit.constraint);
        break;
      case "addCoupling":
      case "updateCoupling":
        this.#couplings.set(edit.coupling.id, edit.coupling);
        break;
      case "removeCoupling":
        this.#couplings.delete(edit.id);
        break;
      case "addDrive":
      case "updateDrive":
        this.#drives.set(edit.drive.id, edit.drive);
        break;
      case "removeDrive":
        this.#drives.delete(edit.id);
        break;
      case "removeConstraint":
        this.#constraints.delete(edit.id);
        break;
      case "removeBody":
        this.#bodies.delete(edit.id);
        for (const { id, bodies } of this.#constraints.values()) {
          if (bodies.includes(edit.id)) this.#constraints.delete(id);
        }
        break;
      default:
        throw new Error(`this client is too old for the edit ${JSON.stringify(edit satisfies never)}`);
    }
  }
}

function byId<Item extends { id: string }>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

function key({ stamp }: Change): string {
  return `${stamp.sequence} ${stamp.author}`;
}
