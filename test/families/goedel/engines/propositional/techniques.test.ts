import { describe, expect, test } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { Random } from "../../../../../src/base/random.js";
import { engine as cdcl } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { checked } from "../../../../support/checked.js";
import { longCdcl, longLayers, sparseCdcl } from "../../../../support/engine-stages.js";

const ROUNDS = Number(process.env.RUNS ?? 4);

describe("problems too large for truth tables", () => {
  const literal = (random, atoms, relations, extras) => {
    const atom = () => (random.next() < 0.03 ? random.pick(extras) : `p${random.below(atoms)}`);
    const side = () => (random.next() < 0.1 ? `(${atom()} ${random.pick(["&", "|", "->"])} ${atom()})` : atom());
    return `${side()} ${random.pick(relations)} ${side()}`;
  };

  test.each([
    ["gd", ["<"], ["p0"], 9],
    ["gd", ["<", "<", "<="], ["0", "1"], 12],
    ["gd", ["<", "<="], ["1/3", "1/2", "inv p1"], 14],
    ["g5", ["<", "<="], ["1/4", "1"], 10],
    ["g6", ["<", "<="], ["inv p0", "inv p1"], 11],
  ])("all settings agree on random clauses in %s over %j and %j", async (logic, relations, extras, density) => {
    const random = new Random(Number(process.env.SEED ?? 1));
    const seen = new Set();
    for (let round = 0; round < ROUNDS; round++) {
      const count = Math.floor(16 * density * (0.5 + (1.5 * round) / ROUNDS));
      const clause = () => [0, 1, 2].map(() => literal(random, 16, relations, extras)).join(" | ");
      const text = `${Array.from({ length: count }, clause).join("\n")} |-`;
      const verdicts = new Set();
      const searches = [[cdcl], [longCdcl], [sparseCdcl], [cdcl, { style: "models" }], [cdcl, { style: "lookahead" }]];
      if (logic !== "gd") searches.push([longLayers], [layers, { style: "recency" }], [layers, { style: "lookahead" }]);
      for (const [engine, settings] of searches) verdicts.add((await checked(engine, text, logic, settings)).verdict);
      // Where the clauses are few, a model can lie too deep for lookahead. A refutation here never does.
      if (verdicts.has("model")) verdicts.delete("gaveUp");
      expect(verdicts.size).toBe(1);
      seen.add([...verdicts][0]);
    }
    expect(seen.size).toBe(2);
  });

  test.each([
    ["between", 70],
    ["ordercnf", 45],
    ["nested", 30],
    ["sorter", 6],
    ["missorter", 8],
    ["ladder", 2000],
    ["cycle", 2000],
    ["depth", 500],
  ])("cdcl decides %s of size %i", async (family, size) => {
    const { text, logic, status } = generate(family, size);
    const { verdict } = await checked(cdcl, text, logic);
    if (status !== "Unknown") expect(verdict).toBe(status === "Theorem" ? "proved" : "model");
  });
});

describe("arguments that resolution cannot make briefly", () => {
  test.each([
    ["cdcl", "pigeons", 14, '["count"'],
    ["layers", "pigeons", 14, '["count"'],
    ["cdcl", "chessboard", 16, '["count"'],
    ["layers", "chessboard", 16, '["count"'],
    ["layers", "distributive", 400, '["resolve"'],
    ["layers", "parity", 80, '["parity"'],
    ["layers", "crowded", 14, '"symmetry"'],
    ["cdcl", "crowded", 14, '["distinct"'],
    ["cdcl", "least", 30, '["choice"'],
    ["cdcl", "diamond", 40, '["order"'],
  ])("%s proves %s of size %i in few conflicts", async (name, family, size, step) => {
    const { text, logic } = generate(family, size);
    const { verdict, certificate, conflicts } = await checked({ cdcl, layers }[name], text, logic);
    expect(verdict).toBe("proved");
    expect(certificate).toContain(step);
    expect(conflicts).toBeGreaterThan(0);
    expect(conflicts).toBeLessThan(10_000);
  });

  test("counting sees through atoms that imply each other", async () => {
    const [cover, overlap] = generate("chessboard", 10).text.split("|-");
    const links = [...new Set(cover.match(/\w+/g))].map((atom) => `${atom} -> ${atom}x, ${atom}x -> ${atom}`);
    const text = `${links.join(",")}, ${cover} |- ${overlap.replace(/\w+/g, "$&x")}`;
    expect((await checked(longLayers, text, "gd")).certificate).toContain('["count"');
  });

  test("counting allows for a seat that two pigeons share", async () => {
    const text = generate("pigeons", 12).text.replaceAll("p1_1 ", "p0_0 ").replaceAll("p1_1)", "p0_0)");
    expect((await checked(longLayers, text, "gd")).certificate).toContain('["count"');
  });

  test("counting and extremes find nothing in random problems that have a model", async () => {
    const random = new Random(5);
    const seen = new Set();
    for (let round = 0; round < 60; round++) {
      const range = (count) => [...Array(count).keys()];
      const seats = range(6).map(() => range(6).filter((hole) => hole === 0 || random.next() < 0.4));
      const pigeons = seats.map((holes, pigeon) => holes.map((hole) => `s${pigeon}_${hole}`).join(" | "));
      const pairs = range(6).flatMap((hole) =>
        range(6).flatMap((a) => range(a).map((b) => `~(s${a}_${hole} & s${b}_${hole})`)),
      );
      const below = range(6).map((a) =>
        range(2)
          .map(() => `x${random.below(7)} < x${a}`)
          .join(" | "),
      );
      for (const text of [`${[...pigeons, ...pairs].join(", ")} |-`, `${below.join(", ")} |-`]) {
        const { verdict } = await checked(longCdcl, text, "gd");
        expect((await checked(longLayers, text, "gd")).verdict).toBe(verdict);
        seen.add(verdict);
      }
    }
    expect(seen.size).toBe(2);
  });
});

test("a cycle that raises the bound of its own source is still explained", async () => {
  const chain = Array.from({ length: 500 }, (_, i) => `a${i} -> a${i + 1}`).join("\n");
  expect((await checked(cdcl, `${chain}\n0.7 -> rain, rain -> wet |- 0.7 -> wet`, "gd")).verdict).toBe("proved");
});

test("a row of any number of `inv` has a certificate, against any other", async () => {
  const row = (length, base) => `${"inv ".repeat(length)}${base}`;
  for (const base of ["p", "1/3", "false", "(p -> q)"]) {
    for (let left = 0; left < 6; left++) {
      for (let right = left % 2; right < 6; right += 2)
        expect((await checked(cdcl, `${row(left, base)} <-> ${row(right, base)}`, "g4")).verdict).toBe("proved");
    }
  }
  expect((await checked(cdcl, "inv 1/3 <-> inv inv inv false |-", "g4")).verdict).toBe("proved");
});
