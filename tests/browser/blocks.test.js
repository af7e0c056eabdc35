// The page's own search for blocks, against their definition.

import assert from "node:assert/strict";
import { test } from "node:test";

import { buildModel } from "../../src/render/html/assets/model/model.js";

/** Whether a walk leads from one edge to the other without passing through the vertex `cut`. */
function linkedAvoiding(edges, from, to, cut) {
  const reached = new Set([from]);
  for (const edge of reached) {
    for (const next of edges) if (edge.some((end) => end !== cut && next.includes(end))) reached.add(next);
  }
  return reached.has(to);
}

test("two constraints share a block just when no one part separates them", () => {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  for (let round = 0; round < 300; round++) {
    const [size, grounded] = [2 + below(7), below(4)];
    const bodies = Array.from({ length: size }, (_, id) => ({ id, grounded: id < grounded }));
    const constraints = Array.from({ length: below(11) }, (_, id) => {
      const first = below(size);
      return { id, bodies: [first, (first + 1 + below(size - 1)) % size] };
    });
    const report = { generic: { rigid: [] }, diagnostics: [] };
    const { joints, blocks } = buildModel({ design: { bodies, constraints }, report, motions: "" });

    const edges = constraints.map((constraint) => constraint.bodies.map((id) => (id < grounded ? 0 : id)));
    edges.forEach((edge, id) => {
      const shares = (other) => edge === other || bodies.every((cut) => linkedAvoiding(edges, edge, other, cut.id));
      const found = blocks.get(joints.get(id)).map((joint) => joint.id);
      assert.deepEqual(new Set(found), new Set([...edges.keys()].filter((other) => shares(edges[other]))));
    });
  }
});
