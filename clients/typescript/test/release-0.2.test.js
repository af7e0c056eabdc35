// A program written against version 0.2, which every later release must run. Never edit it: add another.

import assert from "node:assert/strict";
import { test } from "node:test";

import { axis, body, connect, constraint, coupling, cylinder, design, drive, fromWorld } from "isostat-client";
import { plane, Refused, sketches, slide, spawn, sphere, turn } from "isostat-client";

import { serve, verdicts } from "./harness.js";

const X = [1, 0, 0];
const NUT = coupling("nut", [turn("bearing", 36), slide("rail", -360)]);
const MOTOR = drive("motor", [turn("bearing")]);
const BODIES = [body("base", { grounded: true }), body("screw"), body("carriage", { position: [0, 30, 0] })];
const JOINTS = [
  constraint("bearing", "hinge", ["base", "screw"], axis([0, 0, 0], X)),
  constraint("rail", "slider", ["base", "carriage"], axis([0, 30, 0], X), { limits: { slide: [-2, 3] } }),
];
const CRANK = sketches.sketch(
  [sketches.line("crank", [0, 0], [5, 0])],
  [sketches.constraint("pivot", "coincident", ["crank.start", "origin"])],
  "mm",
);

const rounded = (value) => Math.round(value * 100) / 100;

async function spawned(t) {
  const client = await spawn();
  t.after(() => client.close());
  return client;
}

async function twoClients(t) {
  const server = await serve(t, "tcp");
  const clients = [await connect(server.url()), await connect(server.url())];
  t.after(() => clients.forEach((client) => client.close()));
  return clients;
}

test("0.2's builders", () => {
  assert.deepEqual(body("a", { intended: true }), { id: "a", intended: true });
  const keys = { sense: "aligned", side: "front", clearance: 0.5, intended: true, suppressed: true };
  const bare = { id: "c", kind: "distance", bodies: ["a", "b"] };
  assert.deepEqual(constraint("c", "distance", ["a", "b"], undefined, keys), { ...bare, ...keys });
  assert.deepEqual(sphere([0, 0, 1], 2), { point: [0, 0, 1], radius: 2 });
  assert.deepEqual(cylinder([0, 0, 1], X, -2), { point: [0, 0, 1], direction: X, radius: -2 });
  const tab = constraint("c", "width", ["a", "b"], plane([0, 0, 0], X, 4));
  assert.deepEqual(tab.geometry[0], { point: [0, 0, 0], normal: X, width: 4 });
  const terms = [
    { joint: "j", coordinate: "turn", factor: 2 },
    { joint: "k", coordinate: "slide", factor: 3 },
  ];
  for (const sum of [coupling, drive]) {
    assert.deepEqual(sum("s", [turn("j", 2), slide("k", 3)], { label: "S" }), { id: "s", terms, label: "S" });
  }
  const options = { dimension: 3, couplings: [NUT], drives: [MOTOR], unit: "mm", clearance: 0.1 };
  const constraints = JOINTS.map((joint) => fromWorld(joint, BODIES));
  const stage = design(BODIES, JOINTS, { ...options, world: true });
  assert.deepEqual(stage, { version: 1, bodies: BODIES, constraints, ...options });
  assert.ok(constraints[1].geometry[1].point.every((coordinate) => coordinate === 0));
});

test("0.2's machine", async (t) => {
  const stage = await (await spawned(t)).open(design(BODIES, JOINTS, { world: true }));
  const now = () => ({ ifRevision: stage.revision });
  await stage.addCoupling(NUT, now());
  await stage.addDrive(MOTOR, now());
  assert.equal((await stage.report()).placed.actuation.driven, 1);
  assert.deepEqual((await stage.sweep("rail", { coordinate: "slide", from: -1, to: 9 })).range.map(rounded), [-1, 3]);
  assert.equal(rounded((await stage.drag("carriage", [0, 0, 0], [10, 30, 0])).distance), 7);
  await stage.removeDrive("motor", now());
  await stage.removeCoupling("nut", now());
  await stage.addConstraint({ ...JOINTS[0], id: "again" });
  await stage.edit((await stage.plan()).edits);
  assert.deepEqual([(await stage.wait()).dof, (await stage.report()).placed.redundant], [2, []]);
});

test("0.2's sketch", async (t) => {
  const client = await spawned(t);
  const elements = [
    sketches.point("p", [1, 1]),
    sketches.circle("c", [0, 0], 1),
    sketches.arc("a", [0, 0], [2, 0], [0, 2]),
    sketches.ellipse("e", [0, 0], [3, 0], 1),
    sketches.spline(
      "s",
      [0, 1, 3].map((x) => [x, x * x]),
      2,
    ),
  ];
  assert.equal((await client.checkSketch(sketches.sketch(elements))).dof, 2 + 3 + 5 + 5 + 6);

  const crank = await client.openSketch(sketches.sketch());
  await crank.replace(CRANK, { ifRevision: crank.revision });
  const length = sketches.constraint("long", "length", ["crank"], 5);
  assert.equal((await crank.probe(length)).effect, "defining");
  await crank.add(length);
  assert.deepEqual((await crank.drag("crank.end", [6, 8])).at.map(rounded), [3, 4]);
  await crank.edit([{ op: "removeConstraint", id: "long" }], { ifRevision: crank.revision });
  assert.deepEqual(crank.sketch(), CRANK);
  await crank.add(...(await crank.advice()).finish);
  assert.deepEqual(await crank.wait(), crank.verdict);
  assert.equal((await crank.report()).state, "fully-defined");
  await crank.close();
});

test("0.2's shared sketch", async (t) => {
  const [[owner, other], seen] = [await twoClients(t), verdicts()];
  const crank = await owner.openSketch(CRANK, { uri: "team:crank", shared: true, onVerdict: seen.onVerdict });
  await (await other.joinSketch(crank.uri)).add(sketches.constraint("flat", "horizontal", ["crank"]));
  assert.equal((await seen.until(({ dof }) => dof !== 2)).dof, 1);
});

test("0.2's watching", async (t) => {
  const [owner, other] = await twoClients(t);
  await owner.open(design(BODIES, JOINTS, { world: true }), { uri: "stage", shared: true });
  await owner.openSketch(CRANK, { uri: "crank", shared: true });
  for (const watched of [
    await other.join("stage", { watch: true }),
    await other.joinSketch("crank", { watch: true }),
  ]) {
    assert.equal((await watched.wait()).dof, 2);
    await assert.rejects(watched.edit([{ op: "removeConstraint", id: "pivot" }]), Refused);
  }
});
