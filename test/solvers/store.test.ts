import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Stopped } from "../../src/base/errors.js";
import { RecordBatch } from "../../src/solvers/store/batch.js";
import { Store, StoreReader } from "../../src/solvers/store/store.js";

const record = fc.record({ words: fc.array(fc.integer(), { maxLength: 900, size: "max" }), tag: fc.integer() });

function batchOf(...records: ArrayLike<number>[]) {
  const batch = new RecordBatch(0);
  for (const words of records) batch.add([], words);
  return batch.view();
}

describe("the store", () => {
  it("gives every record back through a cloned handle, round after round", () => {
    const property = fc.property(fc.array(fc.array(record, { maxLength: 5 })), (rounds) => {
      const store = new Store(new Budget());
      const reader = new StoreReader();
      const batch = new RecordBatch(2);
      for (const round of rounds) {
        batch.clear();
        for (const { words, tag } of round) batch.add([tag, words.length], words);
        store.append(batch.view());
        reader.extend(structuredClone(store.handle()));
      }
      expect(reader.count).toBe(rounds.flat().length);
      rounds.flat().forEach(({ words, tag }, id) => {
        expect(reader.words(id).join()).toBe(words.join());
        expect([reader.meta(id, 0), reader.meta(id, 1)]).toEqual([tag, words.length]);
      });
    });
    fc.assert(property, { numRuns: 40 });
  });

  it("is read in place, and a handle is a frozen prefix", () => {
    const store = new Store(new Budget());
    store.append(batchOf([1, 2]));
    const reader = new StoreReader(structuredClone(store.handle()));
    store.append(batchOf([3]));
    store.words(0)[1] = 7;
    expect([...reader.words(0)]).toEqual([1, 7]);
    expect(() => reader.words(1)).toThrow(RangeError);
  });

  it("counts its bytes against the memory limit", () => {
    const budget = new Budget({ deadline: Infinity, memory: 1 << 23 });
    const store = new Store(budget);
    store.append(batchOf(new Int32Array(50_000)));
    expect(budget.sharedBytes).toBeGreaterThan(200_000);
    expect(() => store.append(batchOf(new Int32Array(1 << 21)))).toThrow(Stopped);
    store.release();
    expect(budget.sharedBytes).toBe(0);
  });

  it("has accessors that match the schema", () => {
    const folder = mkdtempSync(join(tmpdir(), "gdprove-schema-"));
    try {
      execFileSync(process.execPath, ["scripts/schema.js", folder]);
      const source = (root: string) => readFileSync(join(root, "gdprove/segment.ts"), "utf8");
      expect(source("src/solvers/store/generated")).toBe(source(folder));
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
