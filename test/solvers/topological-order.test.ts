import { expect, test } from "vitest";
import { IntList } from "../../src/base/arrays.js";
import { Random } from "../../src/base/random.js";
import { OrderGraph } from "../../src/solvers/order/graph.js";
import { TopologicalOrder } from "../../src/solvers/order/topological-order.js";
import { Core } from "../../src/solvers/sat/core/core.js";

/** Each edge is either respected by the order from then on, or closes a strict cycle: both can be seen without a search. */
function orderOn(points) {
  const graph = new OrderGraph();
  while (graph.points < points) graph.addPoint();
  const order = new TopologicalOrder(new Core(), graph, 0);
  const conflictEdges = new IntList();
  let variables = 0;
  const add = (source, target, strict) => {
    const edge = 2 * variables++ + strict;
    graph.coverLiterals(2 * variables);
    const { sources, linked } = graph;
    [sources[edge], sources[edge ^ 1], graph.needed[edge]] = [source, target, 1];
    graph.link(edge);
    const isAdmitted = order.admit(edge, conflictEdges);
    if (!isAdmitted) {
      const cycle = [...conflictEdges.view()];
      expect(
        cycle.every((each, at) => linked.view().includes(each) && sources[each ^ 1] === sources[cycle.at(at - 1)]),
      ).toBe(true);
      expect(cycle.some((each) => each & 1)).toBe(true);
      graph.unlinkTo(linked.length - 1);
    }
    const gapOf = (each) => order.values[sources[each ^ 1]] - order.values[sources[each]];
    expect(linked.view().every((each) => (each & 1 ? gapOf(each) > 0 : gapOf(each) >= 0))).toBe(true);
    return isAdmitted;
  };
  return { graph, add };
}

test.each([0.05, 0.5, 1])("positions follow random edges, of which %f are strict, as they come and go", (share) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const { graph, add } = orderOn(80);
  const seen = new Set();
  for (let step = 0; step < 3000; step++) {
    seen.add(add(random.below(80), random.below(80), +(random.next() < share)));
    if (random.below(200) === 0) graph.unlinkTo(random.below(graph.linked.length + 1));
  }
  expect(seen.size).toBe(2);
});

test("points can be put between the same neighbours more often than floating point can halve a gap", () => {
  const { add } = orderOn(202);
  for (let point = 199; point >= 0; point--)
    expect(add(point, 201, 1) && add(point === 199 ? 200 : point + 1, point, 1)).toBe(true);
  expect(add(0, 200, 0)).toBe(false);
});
