// Run by deploy/test-failover.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { body, connect, constraint, design } from "isostat-client";
import { WebSocket } from "ws";

const TOKEN = "for-this-test";
const [DOCUMENTS, AUTHORS, EDITS] = [9, 3, 60];

function start(t, command, args, env) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "pipe"] });
  t.after(() => child.kill("SIGKILL"));
  const lines = [];
  createInterface(child.stderr).on("line", (line) => lines.push(line));
  const logged = (pattern) => eventually(() => lines.map((line) => pattern.exec(line)).find(Boolean), lines);
  return { child, logged };
}

async function eventually(find, context) {
  for (let tries = 0; tries < 3000; tries++) {
    const found = await find();
    if (found) return found;
    await sleep(20);
  }
  assert.fail(`waited in vain: ${context}`);
}

async function replica(t, port = "0") {
  const { child, logged } = start(t, process.env.ISOSTAT, ["serve", "--http", port], { ISOSTAT_TOKEN: TOKEN });
  const [, address] = await logged(/listening on http:\/\/(\S+)/);
  const documents = async () => {
    const metrics = await fetch(`http://${address}/metrics`, { headers: { authorization: `Bearer ${TOKEN}` } });
    return Number(/^isostat_documents (\d+)$/m.exec(await metrics.text())[1]);
  };
  return { child, address, documents };
}

async function proxy(t, replicas) {
  const spare = createServer().listen(0, "127.0.0.1");
  await once(spare, "listening");
  const address = `127.0.0.1:${spare.address().port}`;
  await once(spare.close(), "close");
  const env = Object.fromEntries(replicas.map(({ address }, i) => [`REPLICA_${i + 1}`, address]));
  const config = fileURLToPath(new URL("haproxy.cfg", import.meta.url));
  const { logged } = start(t, "haproxy", ["-db", "-f", config], { ...env, LISTEN: address });
  await eventually(
    () =>
      fetch(`http://${address}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      ),
    "HAProxy",
  );
  const client = async (uri) => {
    const client = await connect(`ws://${address}/?key=${encodeURIComponent(uri)}`, { token: TOKEN, WebSocket });
    t.after(() => client.close());
    return client;
  };
  return { client, logged };
}

/** Hangs a chain of parts on the ground. Each edit rests on the one before, and is refused if made twice. */
async function build(document, author, onAcknowledged) {
  const parts = [];
  for (let step = 0; step < EDITS; step++) {
    const part = `${author}-${step}`;
    await document.edit([
      { op: "addBody", body: body(part) },
      { op: "addConstraint", constraint: constraint(part, "revolute", [parts.at(-1) ?? "ground", part]) },
    ]);
    parts.push(part);
    onAcknowledged();
  }
  return parts;
}

test("no acknowledged edit is lost when a replica is killed", { timeout: 180_000 }, async (t) => {
  const replicas = await Promise.all([replica(t), replica(t), replica(t)]);
  const { client, logged } = await proxy(t, replicas);

  const teams = [];
  for (let n = 0; n < DOCUMENTS; n++) {
    const uri = `team:machine ${n}`;
    const documents = [
      await (await client(uri)).open(design([body("ground", { grounded: true })]), { uri, shared: true }),
    ];
    while (documents.length < AUTHORS) documents.push(await (await client(uri)).join(uri));
    teams.push({ uri, documents });
  }
  const held = await Promise.all(replicas.map(({ documents }) => documents()));
  assert.ok(held.filter(Boolean).length > 1, `the documents are not spread: ${held}`);
  const victim = replicas[held.indexOf(Math.max(...held))];

  let acknowledged = 0;
  const killMidway = () => ++acknowledged === (DOCUMENTS * AUTHORS * EDITS) / 3 && victim.child.kill("SIGKILL");
  const built = await Promise.all(
    teams.map(({ documents }) => Promise.all(documents.map((document, i) => build(document, i, killMidway)))),
  );

  // A client that comes after the replica is back must still find the others.
  const returned = await replica(t, victim.address);
  await logged(/is UP/);
  for (const [n, { uri, documents }] of teams.entries()) {
    const late = await (await client(uri)).join(uri);
    const { constraints } = late.design();
    assert.deepEqual(constraints.map(({ id }) => id).sort(), built[n].flat().sort());
    for (const document of [...documents, late]) {
      assert.equal((await document.report()).dof, AUTHORS * EDITS);
      assert.deepEqual(document.design().constraints, constraints);
      assert.deepEqual(await document.wait(), await late.wait());
    }
  }
  assert.equal(await returned.documents(), 0);
  t.diagnostic(`${acknowledged} edits kept; the killed replica held ${Math.max(...held)} of ${DOCUMENTS} documents`);
});
