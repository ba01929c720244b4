/**
 * A proof of at most this many lines starts with all its premises. A longer one brings in each line where it is first
 * needed, so that its beginning shows some reasoning even if the rest is cut.
 */
export const MAX_LINES_WITH_PREMISES_FIRST = 60;

/**
 * Orders the steps of a proof for reading: the `leading` steps, then the last step preceded by all that it rests on.
 * `parents` lists the earlier steps that each one cites. Of a step's parents, the one with the deepest derivation comes
 * first, so that the short ones stand right before the step that needs them.
 */
export function inOrderOfUse(parents: readonly (readonly number[])[], leading: readonly number[] = []): number[] {
  const heights: number[] = [];
  for (const cited of parents) heights.push(cited.reduce((most, parent) => Math.max(most, heights[parent] + 1), 0));
  const ordered: number[] = [];
  const opened = new Set<number>();
  const pending = [...leading, parents.length - 1].reverse().map((step) => ({ step, hasItsParents: false }));
  for (let next; (next = pending.pop());) {
    const { step, hasItsParents } = next;
    if (hasItsParents) ordered.push(step);
    else if (!opened.has(step)) {
      opened.add(step);
      pending.push({ step, hasItsParents: true });
      for (const parent of parents[step].toSorted((a, b) => heights[a] - heights[b] || b - a))
        pending.push({ step: parent, hasItsParents: false });
    }
  }
  return ordered;
}
