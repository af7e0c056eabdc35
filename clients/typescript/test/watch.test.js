import assert from "node:assert/strict";
import { test } from "node:test";

import { body, constraint, design } from "isostat-client";

import { remote, serve, verdicts } from "./harness.js";

const GROUND = body("ground", { grounded: true });
const LOOSE = design([GROUND, body("arm")]);
const HINGED = design([GROUND, body("door")], [constraint("hinge", "revolute", ["ground", "door"])]);
const SHARED = { uri: "shared", shared: true };

test("a watcher only reads, and follows the uri", { timeout: 120_000 }, async (t) => {
  const server = await serve(t, "ws");
  const [owner, other, { onVerdict, until }] = [await remote(t, server), await remote(t, server), verdicts()];
  const first = await owner.client.open(LOOSE, SHARED);
  const watched = await other.client.join("shared", { watch: true, onVerdict });
  await first.addBody(body("leg"));
  assert.notDeepEqual((await until(({ dof }) => dof === 12)).diagnostics, []);
  await assert.rejects(watched.addBody(body("mine")), { code: -32014 });

  await first.close();
  assert.equal((await until(({ dof }) => dof === null)).summary, "Not analysed: 'shared' is no longer shared");
  await assert.rejects(watched.wait(), { code: -32010 });

  const second = await owner.client.open(HINGED, SHARED);
  assert.deepEqual(await until(({ dof }) => dof === 1), await second.wait());
  assert.deepEqual([watched.revision, watched.design()], [0, second.design()]);
});

test("after a crash a watcher waits for the owner", { timeout: 120_000 }, async (t) => {
  const server = await serve(t, "tcp");
  const [owner, other, { onVerdict, until }] = [await remote(t, server), await remote(t, server), verdicts()];
  const document = await owner.client.open(HINGED, SHARED);
  await other.client.join("shared", { watch: true, onVerdict });
  owner.relay.isUp = false;
  await server.crash();
  await until(({ dof }) => dof === null);
  owner.relay.isUp = true;
  await document.addBody(body("arm"));
  assert.equal((await until(({ revision }) => revision === 1)).dof, 7);
});
