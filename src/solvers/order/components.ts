import { NO_EDGE, type OrderGraph } from "./graph.js";

export interface Components {
  /** By point: the same number for all points of a component. */
  ids: Int32Array;
  /** All points, each component's together, with every edge leading to the same or a later component. */
  sortedPoints: Int32Array;
}

/** The strongly connected components of the true, needed edges, by Tarjan's algorithm with an explicit stack. */
export function componentsOf(graph: OrderGraph): Components {
  const { points, sources, nextOut, needed } = graph;
  const words = new Int32Array(7 * points);
  const [ids, sortedPoints, numbers, lows, cursors, path, open] = [0, 1, 2, 3, 4, 5, 6].map((i) =>
    words.subarray(i * points, (i + 1) * points),
  );
  let [count, depth, openSize, unplaced] = [0, 0, 0, points];
  const enter = (point: number): void => {
    numbers[point] = lows[point] = ++count;
    cursors[point] = graph.firstOut[point];
    path[depth++] = open[openSize++] = point;
  };
  for (let root = 0; root < points; root++) {
    if (numbers[root] === 0) enter(root);
    while (depth > 0) {
      const point = path[depth - 1];
      const edge = cursors[point];
      if (edge !== NO_EDGE) {
        cursors[point] = nextOut[edge];
        const target = sources[edge ^ 1];
        if (!needed[edge]) continue;
        if (numbers[target] === 0) enter(target);
        else if (ids[target] === 0) lows[point] = Math.min(lows[point], numbers[target]);
        continue;
      }
      if (--depth > 0) lows[path[depth - 1]] = Math.min(lows[path[depth - 1]], lows[point]);
      if (lows[point] !== numbers[point]) continue;
      do ids[(sortedPoints[--unplaced] = open[--openSize])] = numbers[point];
      while (open[openSize] !== point);
    }
  }
  return { ids, sortedPoints };
}
