import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import net from "node:net";
import { createInterface } from "node:readline";

import { connect } from "isostat-client";
import WebSocket from "ws";

/** A real `isostat serve` on loopback, which comes back on another port after a crash. */
export async function serve(t, scheme, environment = {}) {
  let child;
  const server = {
    async crash() {
      child?.kill("SIGKILL");
      const options = { env: { ...process.env, ...environment }, stdio: ["ignore", "ignore", "pipe"] };
      child = spawn(process.env.ISOSTAT, ["serve", scheme === "tcp" ? "--tcp" : "--http", "127.0.0.1:0"], options);
      for await (const line of createInterface(child.stderr)) {
        server.port = Number(/listening on \w+:\/\/\S+:(\d+)/.exec(line)?.[1] ?? 0);
        if (server.port) break;
      }
      child.stderr.resume();
    },
    url: (port = server.port) => `${scheme}://127.0.0.1:${port}`,
  };
  t.after(() => child.kill("SIGKILL"));
  await server.crash();
  return server;
}

/** A client of `server`, and the network between them, with switches that break it. */
export async function remote(t, server, options = {}) {
  const sockets = new Set();
  const relay = {
    isUp: true,
    silent: false, // what the server sends is dropped
    cutAt: undefined, // "request" or "reply": the next one is dropped, with its connection
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const pump = (source, sink, carries) => {
    sockets.add(source.setNoDelay());
    source.on("error", () => {}).on("close", () => sink.destroy());
    source.on("data", (data) => {
      if (relay.cutAt === carries) {
        relay.cutAt = undefined;
        source.destroy();
      } else if (!(relay.silent && carries === "reply")) sink.write(data);
    });
  };
  const listener = net.createServer((near) => {
    if (!relay.isUp) return near.destroy();
    const far = net.connect(server.port, "127.0.0.1");
    relay.silent = false;
    pump(near, far, "request");
    pump(far, near, "reply");
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const client = await connect(server.url(listener.address().port), { WebSocket, ...options });
  t.after(() => {
    client.close();
    relay.cut();
    listener.close();
  });
  return { client, relay };
}

/** An `onVerdict` callback that a test can wait on. */
export function verdicts() {
  const emitter = new EventEmitter();
  const seen = on(emitter, "verdict");
  return {
    onVerdict: (verdict) => emitter.emit("verdict", verdict),
    async until(wanted) {
      for (;;) {
        const [verdict] = (await seen.next()).value;
        if (wanted(verdict)) return verdict;
      }
    },
  };
}
