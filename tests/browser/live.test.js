// The page that `isostat serve --http` sends.

import assert from "node:assert/strict";
import { test } from "node:test";

import { fourBar, fourBarAndDoor, hinge } from "./designs.js";
import { connect, idsOf, lit, serve, visit } from "./harness.js";

const until = (page, selector, hasText) => page.locator(selector, { hasText }).waitFor();

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

test("another client's edit appears, and the selection follows it", async (t) => {
  const { url } = await serve(t);
  const [call, uri] = [await connect(t, url), "cad://bench/a b&c"];
  await call("design/open", { uri, design: fourBarAndDoor, shared: true });
  const page = await visit(t, `${url}/?uri=${encodeURIComponent(uri)}`);
  await until(page, "#status", "revision 0");
  for (const key of ["3", "End"]) await page.keyboard.press(key);
  assert.deepEqual(await lit(page), ["lower", "upper"]);

  await call("design/addConstraint", { uri, constraint: hinge("latch", ["frame", "door"], [150, 0, 30]) });
  await until(page, "#status", "revision 1");
  assert.match(await page.locator("#verdict").innerText(), /1 degree of freedom/);
  assert.deepEqual(await lit(page), ["latch", "lower", "upper"]);

  await call("design/edit", { uri, edits: [{ op: "removeBody", id: "door" }] });
  await until(page, "#status", "revision 2");
  assert.deepEqual(await idsOf(page, "#graph > .constraint"), ["j1", "j2", "j3", "j4"]);
});

test("a document that is not shared yet is waited for", async (t) => {
  const { url } = await serve(t);
  const page = await visit(t, url);
  await page.getByLabel("URI of a shared document").fill("later");
  await page.keyboard.press("Enter");
  await until(page, "#problem", "Trying again");
  await (
    await connect(t, url)
  )("design/open", { uri: "later", design: fourBar, shared: true });
  await until(page, "#verdict", "1 degree of freedom");
  assert.ok(await page.locator("#problem").isHidden());
});

test("a dropped file is analysed, and a broken one is refused with its cause", async (t) => {
  const page = await visit(t, (await serve(t)).url);
  await drop(page, "broken.isostat.json", JSON.stringify(fourBar).replace("revolute", "revolut"));
  await until(page, "#problem", "did you mean 'revolute'");
  await drop(page, "four-bar.isostat.json", JSON.stringify(fourBar));
  await until(page, "#verdict", "1 degree of freedom");
  assert.ok(await page.locator("#problem").isHidden());

  await page.getByRole("button", { name: "Pebbles" }).click();
  await page.locator("#graph > .constraint.rejected").first().waitFor({ state: "attached" });
  assert.equal(await page.locator("#graph > .constraint").count(), 4 * 5 + 6);
});

test("a verdict is marked as out of date when the server goes", async (t) => {
  const { url, stop } = await serve(t);
  const page = await visit(t, url);
  await drop(page, "four-bar.isostat.json", JSON.stringify(fourBar));
  await until(page, "#verdict", "1 degree of freedom");
  stop();
  await until(page, "#status", "Out of date");
  await page.close();
});

test("the token that opened the page opens its socket too", async (t) => {
  const password = "a-token-made-for-this-test";
  const { url } = await serve(t, { ISOSTAT_TOKEN: password });
  const page = await visit(t, url, { httpCredentials: { username: "", password } });
  await drop(page, "four-bar.isostat.json", JSON.stringify(fourBar));
  await until(page, "#verdict", "1 degree of freedom");
});
