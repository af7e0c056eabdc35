import assert from "node:assert/strict";
import { on, once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { host } from "./host.mjs";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const door = read("../../../examples/door.isostat.json");
const manifest = JSON.parse(read("../package.json"));
const timeout = 60_000;

test("the status bar and the problems follow the text", { timeout }, async (t) => {
  const { extension, shown, commands, retype } = host(
    process.env.ISOSTAT ?? "isostat",
    "file:///a b/Tür.isostat.json",
    door,
  );
  t.after(extension.deactivate);
  const [statuses, problems] = [on(shown, "status"), once(shown, "diagnostics")];
  const status = async () => (await statuses.next()).value;

  await extension.activate({ subscriptions: [] });
  assert.deepEqual(await status(), ["$(warning) 1 freedom", "statusBarItem.warningBackground"]);
  const [[warning]] = await problems;
  assert.equal(warning.code, "over-defined");
  assert.match(door.split("\n")[warning.range.startLine], /"id": "upper"/);

  retype(door.slice(0, -10));
  assert.deepEqual(await status(), ["$(error) not analysed", "statusBarItem.errorBackground"]);
  retype(JSON.stringify({ version: 1, dimension: 2, bodies: [{ id: "a" }, { id: "b" }], constraints: [] }));
  assert.deepEqual(await status(), ["$(gear) 3 freedoms", undefined]);

  await commands.get(manifest.contributes.commands[0].command)();
  assert.deepEqual(await status(), ["$(gear) 3 freedoms", undefined]);
});

test("a missing program is reported with the setting that mends it", { timeout }, async (t) => {
  const { extension, shown } = host("./absent/isostat", "file:///door.isostat.json", door);
  t.after(extension.deactivate);
  const messages = [];
  shown.on("message", (message) => messages.push(message));
  await extension.activate({ subscriptions: [] });
  assert.match(messages.join("\n"), /isostat\.path/);
});

test("the schema is where the manifest says", () => {
  const schema = JSON.parse(read(`../${manifest.contributes.jsonValidation[0].url}`));
  assert.ok(schema.required.includes("constraints"));
});
