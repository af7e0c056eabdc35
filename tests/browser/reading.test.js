// The points and lines of a special position.

import assert from "node:assert/strict";
import { test } from "node:test";

import { example } from "./designs.js";
import { follow, middleOf, nextFrames, visitReport } from "./harness.js";

const STILL = { reducedMotion: "reduce" };

const select = (page, hasText) => page.getByRole("option").filter({ hasText }).click();

/** On the screen: the middles of the marked points, and the ends of the marked lines. */
async function marks(page, selector) {
  await nextFrames(page);
  return page.locator(`#skeleton .reading ${selector}`).evaluateAll((paths) =>
    paths.map((path) => {
      const { x, y, width, height } = path.getBoundingClientRect();
      const end = (along) => path.getPointAtLength(along).matrixTransform(path.getScreenCTM());
      const ends = [0, path.getTotalLength()].map(end).map((point) => [point.x, point.y]);
      return { middle: [x + width / 2, y + height / 2], ends };
    }),
  );
}

function isOn([x, y], { ends: [[a, b], [c, d]] }) {
  return Math.abs((c - a) * (y - b) - (d - b) * (x - a)) / Math.hypot(c - a, d - b) < 1.5;
}

async function assertCentresInLine(page) {
  const [centres, bars] = [await marks(page, ".point.constructed"), await marks(page, ".straight.given")];
  const [common] = await marks(page, ".straight.common");
  const stage = await page.locator("#skeleton").boundingBox();
  assert.deepEqual([centres.length, bars.length], [3, 6]);
  for (const { middle } of centres) {
    assert.ok(isOn(middle, common) && middle[0] > stage.x && middle[0] < stage.x + stage.width);
    assert.equal(bars.filter((bar) => isOn(middle, bar)).length, 2);
  }
  for (const id of ["ab1", "bc2", "ca1"]) {
    const middle = await middleOf(page, `constraint:${id}`, ".line");
    assert.ok(
      bars.some((bar) => isOn(middle, bar)),
      id,
    );
  }
  assert.deepEqual(await page.locator("#skeleton .labels .mark").allTextContents(), ["P1", "P2", "P3"]);
}

test("three instant centres are drawn on their line and on their bars, wherever the frame stands", async (t) => {
  const design = example("instant-centres");
  for (const body of design.bodies) body.pose = { position: [400, -90], angle: 25 };
  const page = await visitReport(t, design, STILL);
  assert.deepEqual(await marks(page, "path"), []);
  await select(page, "Three instant centres");
  await assertCentresInLine(page);
  await page.keyboard.press("Escape");
  assert.deepEqual(await marks(page, "path"), []);
});

test("a factor draws its reading until an edit ends the special position", async (t) => {
  const design = example("instant-centres");
  const { page, edit } = await follow(t, design);
  await page.getByRole("tab", { name: "Factors" }).click();
  await select(page, "F1");
  await assertCentresInLine(page);
  const [bar] = design.constraints;
  await edit({ op: "updateConstraint", constraint: { ...bar, geometry: [{ point: [30, 41] }, bar.geometry[1]] } });
  await page.locator("#skeleton .reading .common").waitFor({ state: "detached" });
});

test("the line that six legs meet is drawn through all of them", async (t) => {
  const design = example("stewart");
  design.constraints.forEach((leg, index) => {
    const [x, y] = leg.geometry[0].point;
    leg.geometry[1].point = [x / 2, y / 2, 40 + 9 * ((index * index) % 7)];
    delete leg.value;
  });
  design.constraints[0].geometry[0].point[2] = -30;
  const page = await visitReport(t, design, STILL);
  await select(page, "all meet one line");
  const [[common], [axis]] = [await marks(page, ".straight.common"), await marks(page, ".straight.motion")];
  assert.equal((await marks(page, ".straight.given")).length, 6);
  assert.ok(axis.ends.every((end) => isOn(end, common)));
});
