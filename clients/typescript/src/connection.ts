/** JSON-RPC over one transport, for as long as it lasts. */

import { createMessageConnection, Disposable, Event, Message, ResponseError } from "vscode-jsonrpc";
import type { DataCallback, MessageConnection, NotificationMessage, RequestMessage } from "vscode-jsonrpc";

import { ConnectionLost, PAST_A_LIMIT, Refused } from "./errors.js";
import type { IsostatError } from "./errors.js";

export interface Transport {
  send(message: Message): void;
  hangUp(): void;
}

/** Starts to connect. A failure to, like any later one, is told to `ended`. */
export type Dial = (received: (message: Message) => void, ended: (cause: IsostatError) => void) => Transport;

// The end goes through the message queue, so that the server's last words are read before it.
const END: NotificationMessage = { jsonrpc: "2.0", method: "$/end" };

export class Connection {
  lost = false;
  #cause: IsostatError | undefined;
  readonly #transport: Transport;
  readonly #rpc: MessageConnection;
  readonly #onLost: () => void;
  readonly #unanswered = new Map<RequestMessage["id"], RequestMessage>();

  constructor(dial: Dial, onNotification: (method: string, params: unknown) => void, onLost: () => void) {
    this.#onLost = onLost;
    let deliver: DataCallback;
    const quiet = { onError: Event.None, onClose: Event.None, onPartialMessage: Event.None, end() {}, dispose() {} };
    const listen = (callback: DataCallback) => {
      deliver = callback;
      return Disposable.create(() => {});
    };
    const write = (message: Message) => {
      if (Message.isRequest(message)) this.#unanswered.set(message.id, message);
      return Promise.resolve(this.#transport.send(message));
    };
    this.#rpc = createMessageConnection({ ...quiet, listen }, { ...quiet, write });
    this.#rpc.onNotification((method, params) => {
      try {
        if (method === END.method) this.close();
        else if (!this.lost) onNotification(method, params);
      } catch (error) {
        this.close(new ConnectionLost(`the server sent a bad ${method}`, { cause: error }));
      }
    });
    this.#rpc.listen();

    const ended = (cause: IsostatError) => {
      this.#cause ??= cause;
      setTimeout(() => deliver(END));
    };
    const received = (message: Message) => {
      if (Message.isResponse(message)) {
        if (message.id === null && message.error?.code === PAST_A_LIMIT) message.id = this.#longestCall();
        if (message.id === null) return ended(new ConnectionLost(message.error?.message));
        this.#unanswered.delete(message.id);
      }
      deliver(message);
    };
    this.#transport = dial(received, ended);
  }

  async call<Result>(method: string, params: object): Promise<Result> {
    try {
      return await this.#rpc.sendRequest<Result>(method, params);
    } catch (error) {
      if (this.lost) throw this.cause;
      throw error instanceof ResponseError ? new Refused(error.message, error.code, error.data) : error;
    }
  }

  notify(method: string, params: object): void {
    if (!this.lost) void this.#rpc.sendNotification(method, params);
  }

  get cause(): IsostatError {
    return this.#cause ?? new ConnectionLost("the connection was closed");
  }

  close(cause?: IsostatError): void {
    if (this.lost) return;
    this.lost = true;
    this.#cause ??= cause;
    this.#transport.hangUp();
    this.#rpc.dispose();
    this.#onLost();
  }

  /** The server refuses a message that is too long without reading its id, and that can only be the longest. */
  #longestCall(): RequestMessage["id"] {
    const size = (call: RequestMessage) => new TextEncoder().encode(JSON.stringify(call)).length;
    return [...this.#unanswered.values()].sort((a, b) => size(b) - size(a))[0]?.id ?? null;
  }
}
