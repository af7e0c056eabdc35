// A program written against version 0.1, which every later release must run. Never edit it: add another.

import assert from "node:assert/strict";
import { test } from "node:test";

import { axis, body, connect, constraint, design, file, plane, point, spawn } from "isostat-client";
import { ConnectionLost, EditsLost, IsostatError, Refused, ServerNotFound } from "isostat-client";
import WebSocket from "ws";

import { serve, verdicts } from "./harness.js";

const HINGE = constraint("low", "revolute", ["frame", "door"], axis([0, 0, 0], [0, 0, 1]));
const DOOR = design([body("frame", { grounded: true }), body("door")], [HINGE]);

test("0.1's builders", () => {
  const pose = { position: [1, 2, 3], quaternion: { w: 1, x: 0, y: 0, z: 0 } };
  assert.deepEqual(body("a", { grounded: true, label: "A", ...pose }), { id: "a", label: "A", grounded: true, pose });
  const flat = design([body("a", { angle: 90 })], [], 2);
  assert.deepEqual([flat.dimension, flat.bodies], [2, [{ id: "a", pose: { angle: 90 } }]]);
  const geometry = [point([0, 0, 5]), plane([0, 0, 0], [0, 0, 1])];
  assert.deepEqual(constraint("c", "point-plane-distance", ["a", "b"], geometry, { value: 5, label: "C" }), {
    id: "c",
    kind: "point-plane-distance",
    bodies: ["a", "b"],
    geometry: [{ point: [0, 0, 5] }, { point: [0, 0, 0], direction: [0, 0, 1] }],
    value: 5,
    label: "C",
  });
  assert.deepEqual(axis([0, 0, 0], [0, 0, 1], [1, 0, 0]).reference, [1, 0, 0]);
});

test("0.1's edits and reads", async (t) => {
  const client = await spawn({ program: process.env.ISOSTAT, flags: ["--max-bodies", "9"] });
  t.after(() => client.close());
  for (const content of [JSON.stringify(DOOR), new TextEncoder().encode(JSON.stringify(DOOR))]) {
    assert.equal((await client.check(file("door.isostat.json", content))).dof, 1);
  }
  const door = await client.open(design());
  const now = () => ({ ifRevision: door.revision });
  await door.replace(DOOR, now());
  await door.addBody(body("key"), now());
  await door.edit([{ op: "removeBody", id: "key" }], now());
  const again = { ...HINGE, id: "high" };
  assert.equal((await door.probe(again)).effect, "redundant");
  assert.deepEqual((await door.addConstraint(again, now())).circuit, ["low"]);

  const verdict = await door.wait();
  assert.deepEqual([verdict, verdict.revision, verdict.dof], [door.verdict, door.revision, 1]);
  assert.ok(verdict.summary);
  assert.ok(verdict.diagnostics.some(({ code }) => code === "over-defined"));
  assert.equal((await door.report()).dof, 1);
  assert.ok((await door.explain("high")).fixes.length > 0);
  assert.equal((await door.motions()).motions.length, 1);
  assert.equal((await door.read("circuits", { constraint: "high" })).circuits.length, 4); // 10 rows, 6 freedoms
  for (const method of ["extract", "factors", "pebbles"]) assert.ok(await door.read(method));

  await door.removeConstraint("high", now());
  assert.deepEqual(door.design().constraints, [HINGE]);
  await door.close();
});

for (const scheme of ["tcp", "ws"]) {
  test(`0.1's sharing over ${scheme}`, async (t) => {
    const options = { token: "a token of some length", patience: 1000, WebSocket };
    const server = await serve(t, scheme, { ISOSTAT_TOKEN: options.token });
    const clients = [await connect(server.url(), options), await connect(server.url(), options)];
    t.after(() => clients.forEach((client) => client.close()));
    const seen = [verdicts(), verdicts()];
    const door = await clients[0].open(DOOR, { uri: "team:door", shared: true, onVerdict: seen[0].onVerdict });
    const joined = await clients[1].join(door.uri, { onVerdict: seen[1].onVerdict });
    await joined.removeConstraint("low");
    for (const each of seen) assert.equal((await each.until(({ dof }) => dof !== 1)).dof, 6);
  });
}

test("0.1's errors", async (t) => {
  const client = await spawn();
  t.after(() => client.close());
  const door = await client.open(DOOR);
  const refused = await door.removeConstraint("low", { ifRevision: door.revision + 1 }).catch((error) => error);
  assert.ok(refused instanceof Refused);
  assert.deepEqual([refused.code, refused.data.revision], [-32012, door.revision]);
  await assert.rejects(spawn({ program: "./absent" }), ServerNotFound);
  for (const kind of [Refused, ServerNotFound, ConnectionLost, EditsLost]) {
    assert.ok(kind.prototype instanceof IsostatError);
  }
  assert.deepEqual(new EditsLost("lost").edits, []);
});
