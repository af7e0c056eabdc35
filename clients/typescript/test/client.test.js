import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { axis, body, connect, constraint, design, file, plane, point, spawn } from "isostat-client";
import WebSocket from "ws";

import { serve, verdicts } from "./harness.js";

const PACKAGE = new URL("..", import.meta.url);
const README = readFileSync(new URL("README.md", PACKAGE), "utf8");
const EXAMPLES = Array.from(README.matchAll(/```js\n(.*?)```/gs), ([, example]) => example);

const hinge = (id, height) => constraint(id, "revolute", ["frame", "door"], axis([0, 0, height], [0, 0, 1]));
const door = (...hinges) => design([body("frame", { grounded: true }), body("door", { label: "Tür 門" })], hinges);
const codes = (verdict) => verdict.diagnostics.map(({ code }) => code);

async function spawned(t, options) {
  const client = await spawn(options);
  t.after(() => client.close());
  return client;
}

function run(script, ...flags) {
  return execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { cwd: PACKAGE }).toString();
}

test("the README's examples print what they say, and Node then exits", () => {
  assert.notDeepEqual(EXAMPLES, []);
  for (const example of EXAMPLES) assert.equal(run(example), /console\.log\(.*\); \/\/ (.*\n)/.exec(example)[1]);
});

test("the first example runs on the browser's entry point", async (t) => {
  const server = await serve(t, "ws");
  const example = EXAMPLES[0].replace("spawn }", "connect }").replace("spawn()", `connect("${server.url()}")`);
  const socket = `import { createRequire } from "node:module";
    globalThis.WebSocket ??= createRequire(process.cwd() + "/")("../../node_modules/ws/index.js");
    if ((await import("isostat-client")).spawn) throw new Error("this is Node's entry point");`;
  assert.equal(run(socket + example, "--conditions=browser"), "1\n");
});

test("diagnostics come and go as in the report", async (t) => {
  const { onVerdict, until } = verdicts();
  const document = await (await spawned(t)).open(door(hinge("lower", 0)), { onVerdict });
  assert.deepEqual(codes(await until(Boolean)), []);
  assert.deepEqual((await document.addConstraint(hinge("upper", 200))).circuit, ["lower"]);
  const verdict = await until(({ revision }) => revision === 1);
  assert.ok(codes(verdict).includes("over-defined"));
  assert.deepEqual(new Set(verdict.diagnostics), new Set((await document.report()).diagnostics));
  await document.removeConstraint("upper");
  assert.deepEqual(codes(await document.wait()), []);
});

test("calls take effect in the order made, with the arguments as they then were", async (t) => {
  const document = await (await spawned(t)).open(door());
  const joint = hinge("lower", 0);
  const calls = [document.report(), document.addConstraint(joint), document.report(), document.addBody(body("knob"))];
  joint.kind = "fixed";
  const [before, , after, , verdict] = await Promise.all([...calls, document.wait()]);
  assert.deepEqual([before.dof, after.dof, verdict.dof], [6, 1, 7]);
});

test("the builders spell what the server reads", async (t) => {
  const bodies = [body("table", { grounded: true }), body("cup", { position: [0, 0, 7] })];
  const geometry = [point([0, 0, 0]), plane([0, 0, 0], [0, 0, 1])];
  const above = constraint("above", "point-plane-distance", ["cup", "table"], geometry, { value: 7 });
  const report = await (await spawned(t)).check(design(bodies, [above]));
  assert.deepEqual([report.placed.state, report.dof], ["assembled", 5]);
});

test("reads and fixes", async (t) => {
  const document = await (await spawned(t)).open(door(hinge("lower", 0), hinge("upper", 200)));
  assert.equal((await document.probe(hinge("third", 100))).effect, "redundant");
  assert.equal((await document.motions()).motions.length, 1);
  assert.equal((await document.read("circuits", { constraint: "upper" })).circuits.length, 4);
  await document.edit((await document.explain("upper")).fixes[0].edits);
  assert.ok(!codes(await document.wait()).includes("over-defined"));
});

test("a plan is one edit", async (t) => {
  const document = await (await spawned(t)).open(door(hinge("lower", 0), hinge("upper", 200)));
  await document.edit((await document.plan()).edits);
  assert.equal((await document.report()).summary, "1 degree of freedom");
});

test("a door is swept and dragged", async (t) => {
  const rounded = (numbers) => numbers.map((number) => Math.round(100 * number) / 100 + 0);
  const document = await (await spawned(t)).open(door({ ...hinge("lower", 0), limits: { turn: [-10, 90] } }));
  const { range, stops } = await document.sweep("lower");
  assert.deepEqual([...rounded(range), ...stops.map(({ cause }) => cause)], [-10, 90, "limit", "limit"]);
  const { frames } = await document.sweep("lower", { coordinate: "turn", from: 0, to: 30 });
  assert.deepEqual(rounded([frames[0].at, frames.at(-1).at]), [0, 30]);
  const dragged = await document.drag("door", [50, 0, 0], new Float64Array([60, 80, 0]));
  assert.deepEqual(rounded([...dragged.point, dragged.distance]), [30, 40, 0, 50]);
  await assert.rejects(document.sweep("lower", { coordinate: "slide" }), /slide/);
  assert.equal(document.revision, 0);
});

test("the copy follows every kind of change", async (t) => {
  const bytes = new TextEncoder().encode(JSON.stringify(door(hinge("lower", 0), hinge("upper", 200))));
  const document = await (await spawned(t)).open(file("door.isostat.json", bytes));
  await document.edit([{ op: "updateConstraint", constraint: hinge("lower", 5) }]);
  assert.deepEqual(document.design(), door(hinge("lower", 5), hinge("upper", 200)));
  await document.edit([{ op: "removeBody", id: "door" }]);
  assert.deepEqual(document.design(), design([body("frame", { grounded: true })]));
  await document.replace(design([], [], 2));
  assert.deepEqual(document.design(), design([], [], 2));
});

test("a refused edit changes nothing", async (t) => {
  const document = await (await spawned(t, { flags: ["--max-message-size", "4KiB"] })).open(door());
  await assert.rejects(document.removeConstraint("absent"), { name: "Refused", message: /absent/ });
  await assert.rejects(document.addBody(body("knob"), { ifRevision: 7 }), { name: "Refused", message: /revision/ });
  await assert.rejects(document.addConstraint({ ...hinge("lower", 0), value: NaN }), /'value' is NaN/);
  const long = body("knob", { label: "k".repeat(100_000) });
  await assert.rejects(document.addBody(long), { name: "Refused", message: /max-message-size/ });
  assert.deepEqual([(await document.wait()).revision, document.design()], [0, door()]);
});

test("what is closed or missing says so", async (t) => {
  await assert.rejects(spawn({ program: "/absent/isostat" }), { name: "ServerNotFound", message: /absent/ });
  const client = await spawned(t);
  const document = await client.open(door(), { uri: "door" });
  await assert.rejects(client.open(door(), { uri: "door" }), /open already/);
  await document.close();
  await assert.rejects(document.report(), /closed/);
  const reopened = await client.open(door(), { uri: "door" });
  client.close();
  await assert.rejects(reopened.wait(), /closed/);
});

for (const scheme of ["tcp", "ws"]) {
  test(`the token, over ${scheme}`, async (t) => {
    const token = "a token for this test ~~~???";
    const server = await serve(t, scheme, { ISOSTAT_TOKEN: token });
    await assert.rejects(connect(server.url(), { WebSocket, token: "another" }), /token/);
    const client = await connect(server.url(), { WebSocket, token });
    t.after(() => client.close());
    assert.equal((await client.check(door())).dof, 6);
  });
}
