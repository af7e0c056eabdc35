/** Node's transports: a child process's pipes, and TCP. */

import { spawn } from "node:child_process";
import { connect } from "node:net";
import type { Readable, Writable } from "node:stream";

import { StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

import type { Dial, Transport } from "./connection.js";
import { ConnectionLost, ServerNotFound } from "./errors.js";

const KEEPALIVE_MS = 30_000;

export function child(program: string, args: string[]): Dial {
  return (received, ended) => {
    const server = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"], windowsHide: true });
    server.on("error", (cause) => {
      ended(new ServerNotFound(`cannot run ${program}: install isostat, or set ISOSTAT to its path`, { cause }));
    });
    // It stores nothing, so there is nothing to wait for.
    return framed(server.stdout, server.stdin, () => server.kill("SIGKILL"))(received, ended);
  };
}

export function tcp(host: string, port: number): Dial {
  return (received, ended) => {
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEPALIVE_MS });
    return framed(socket, socket, () => socket.destroy())(received, ended);
  };
}

function framed(input: Readable, output: Writable, hangUp: Transport["hangUp"]): Dial {
  return (received, ended) => {
    const [reader, writer] = [new StreamMessageReader(input), new StreamMessageWriter(output)];
    reader.partialMessageTimeout = 0; // its timer would keep Node running after a crash in mid-message
    reader.onError((cause) => ended(new ConnectionLost(`the connection failed: ${cause.message}`, { cause })));
    reader.onClose(() => ended(new ConnectionLost("the server ended the connection")));
    reader.listen(received);
    // A write fails only when the stream has ended, which the reader reports.
    return { send: (message) => void writer.write(message).catch(() => {}), hangUp };
  };
}
