import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Random } from "../../src/base/random.js";
import { check, prove, type CheckResult } from "../../src/index.js";
import { PremisesCertificate } from "../../src/library/premises-certificate.js";
import { formulaText, problemText } from "../support/problems.js";
import { truthTable } from "../support/truth-table.js";

const RUNS = Number(process.env.RUNS ?? 15);
const CLAIMS = ["status", "degree", "degreeAttained", "degreeBounds", "premises", "premisePlaces", "premisesMinimal"];

/** Proves with a certificate, which must show all that the result says. */
async function certified(text: string, options: object, reading: object = {}): Promise<string> {
  const result = await prove(text, { ...options, ...reading, certificate: true, threads: 1 });
  const claims = Object.fromEntries(CLAIMS.map((name) => [name, result[name]]));
  expect(result.reason).toBeUndefined();
  expect(await check(text, result.certificate!, reading)).toEqual({ accepted: true, ...claims });
  return result.certificate!;
}

const degreeCertificate = (text: string, logic = "gd", engine = "auto") =>
  certified(text, { degree: true, engine }, { logic });
const premisesCertificate = (text: string, logic = "gd", engine = "auto") =>
  certified(text, { premises: "minimal", engine }, { logic });

interface Opened {
  header: object;
  claim: object;
  parts: { head: object; lines: string[] }[];
}

function opened(certificate: string): Opened {
  const [header, claim, ...rest] = certificate.trim().split("\n").slice(0, -1);
  const parts: Opened["parts"] = [];
  while (rest.length > 0) {
    const head = JSON.parse(rest.shift()!);
    parts.push({ head, lines: rest.splice(0, head.lines) });
  }
  return { header: JSON.parse(header), claim: JSON.parse(claim), parts };
}

function closed({ header, claim, parts }: Opened): string {
  const body = parts.flatMap(({ head, lines }) => [JSON.stringify(head), ...lines]);
  return [JSON.stringify(header), JSON.stringify(claim), ...body, '"end"'].join("\n");
}

/** Keeps some parts of each certificate, and changes some fields of their heads and of the claim. */
function forged(donors: Opened[], choices: Record<string, unknown[]>, random: Random): string {
  const varied = (fields: object, rate: number): object => {
    const changed = Object.entries(choices).filter(() => random.next() < rate);
    return { ...fields, ...Object.fromEntries(changed.map(([name, values]) => [name, random.pick(values)])) };
  };
  const parts = donors.flatMap(({ parts }, i) => parts.filter(() => random.next() < (i === 0 ? 0.85 : 0.2)));
  const { header, claim } = donors[0];
  return closed({
    header,
    claim: varied(claim, 0.3),
    parts: parts.map(({ head, lines }) => ({ head: varied(head, 0.05), lines })),
  });
}

async function reasonFor(text: string, certificate: string, change: (certificate: Opened) => unknown, logic = "gd") {
  const forgery = opened(certificate);
  change(forgery);
  return (await check(text, closed(forgery), { logic })).reason;
}

describe("the certificate of a degree", () => {
  it.each([
    ["0.7 -> rain, rain -> wet |- wet", "gd"],
    ["0.7 < rain |- rain", "gd"],
    ["p | ~p", "gd"],
    ["p | inv p", "gd"],
    ["p | ~p", "g1000001"],
    ["p -> p", "gd"],
    ["p, ~p |- q", "gd"],
    ["p, ~p |-", "gd"],
    ["p |-", "g3"],
    ["forall x. 0.3 < p(x) |- exists x. p(x)", "gd"],
    ["forall x. p(x) |- p(a)", "gd"],
    ["0.6 -> (a = b), 0.8 -> p(a) |- p(b)", "gd"],
    ['fof(one, axiom, ![X, Y]: X = Y). fof(two, conjecture, p("a") & p("b")).', "gd"],
    ["box (0.5 -> p) |- box p", "gk"],
    ["~~(forall x. p(x) | ~p(x))", "gd"],
  ])("shows all that is found for %s in %s", async (text, logic) => {
    await degreeCertificate(text, logic);
  });

  it.each(["rgd", "layers", "decompose"])("has steps whether or not %s writes them", async (engine) => {
    await degreeCertificate("p | ~p", "g4", engine);
    await degreeCertificate("p |- ~~p", "gd", engine);
  });

  it("takes its upper bound from a saturation", async () => {
    expect(await degreeCertificate("~~(forall x. p(x) | ~p(x))", "gd", "chaining")).toContain('"kind":"saturation"');
  });

  it.each([
    ["gd", { constants: ["1/4", "3/4"], crisp: true }],
    ["gd", { constants: ["1/4"], inv: true }],
    ["g5", { constants: ["1/4", "3/4"], crisp: true, inv: true }],
  ])("cannot be forged in %s with %j", async (logic, language) => {
    const random = new Random(3);
    const values = ["0", "1/4", "1/2", "3/4", "1", "1/8", "2", null];
    const choices = {
      lower: values,
      upper: values,
      value: values,
      attained: [true, false, undefined],
      goal: ["own", "false", "above", "at-least"],
    };
    const outcomes = { accepted: 0, rejected: 0 };
    const property = fc.asyncProperty(problemText({ ...language, atoms: 2, depth: 3 }), async (text) => {
      const neighbour = text.replace(
        random.pick([/1\/4/, /3\/4/, / & /, / < /]),
        (found) => ({ "1/4": "3/4", "3/4": "1/4", " & ": " | ", " < ": " <= " })[found]!,
      );
      const donors = [opened(await degreeCertificate(text, logic)), opened(await degreeCertificate(neighbour, logic))];
      const [premises, given] = text.split("|-");
      const goal = `(${given.trim() || "false"})`;
      const follows = (question: string): boolean =>
        truthTable(parseProblem(`${premises} |- ${question}`, logic)).valid;
      const isTrue = ({ status, degree, degreeBounds, degreeAttained }: CheckResult): boolean => {
        const { lower, upper } = degreeBounds ?? { lower: degree!, upper: degree! };
        // The degree is a multiple of 1/4, so it is at most `upper` unless it is at least the next one.
        const next = { "0": "1/4", "1/8": "1/4", "1/4": "1/2", "1/2": "3/4", "3/4": "1" }[upper];
        const isMissed = () => follows(degree === "1" ? "false" : `${degree} < ${goal}`);
        const isVerdict = /Theorem|Unsat/.test(status!) === follows(goal);
        return (
          isVerdict &&
          follows(`${lower} -> ${goal}`) &&
          !(next && follows(`${next} -> ${goal}`)) &&
          (degreeAttained === undefined || degreeAttained !== isMissed())
        );
      };
      const judged = new Set<string>();
      for (let round = 0; round < 24; round++) {
        const verdict = await check(text, forged(round % 3 ? donors : donors.toReversed(), choices, random), { logic });
        outcomes[verdict.accepted ? "accepted" : "rejected"]++;
        if (!verdict.accepted) expect(verdict).toEqual({ accepted: false, reason: expect.any(String) });
        else if (!judged.has(JSON.stringify(verdict))) expect([verdict, isTrue(verdict)]).toEqual([verdict, true]);
        judged.add(JSON.stringify(verdict));
      }
    });
    await fc.assert(property, { numRuns: RUNS });
    expect(Math.min(outcomes.accepted, outcomes.rejected)).toBeGreaterThan(30);
  });

  it("says which claim lacks its evidence", async () => {
    const text = "0.7 < rain, 0.2 -> wet, 0.9 -> cold |- rain";
    const certificate = await degreeCertificate(text);
    const claiming = (claim: object) => reasonFor(text, certificate, (forgery) => (forgery.claim = claim));
    expect(await claiming({ lower: "1/5", upper: "9/10" })).toBeUndefined();
    expect(await claiming({ lower: "3/4", upper: "3/4" })).toMatch(/at least 3\/4/);
    expect(await claiming({ lower: "1/5", upper: "1/5" })).toMatch(/at most 1\/5/);
    expect(await claiming({ lower: "7/10", upper: "7/10", attained: true })).toMatch(/that the degree is attained/);
    expect(await claiming({ lower: "1/5", upper: "7/10", attained: false })).toMatch(/only an exact degree/);
    expect(await claiming({ lower: "x" })).toMatch(/not a truth value/);
    expect(await reasonFor(text, certificate, ({ parts }) => parts.pop())).toMatch(/is not attained/);
    expect(await reasonFor(text, certificate, ({ parts }) => parts.shift())).toMatch(/no part decides/);
    expect(await reasonFor(text, certificate, ({ parts }) => parts.at(-1)!.lines.pop())).toMatch(
      /a line of part 3 is missing/,
    );
    expect((await check(text.replace("0.7", "0.6"), certificate)).reason).toMatch(/^part 2: line \d+/);
  });

  it("does not squeeze a value towards 0 in a finite logic, nor past 1/2 with inv", async () => {
    const alone = (forgery: Opened) =>
      Object.assign(forgery, { claim: { lower: "0", upper: "0" }, parts: forgery.parts.slice(0, 1) });
    expect(await reasonFor("p | ~p", await degreeCertificate("p | ~p", "g3"), alone)).toBeUndefined();
    expect(await reasonFor("p | ~p", await degreeCertificate("p | ~p", "g3"), alone, "g3")).toMatch(/at most 0/);
    expect(await reasonFor("p | inv p", await degreeCertificate("p | inv p"), alone)).toMatch(/at most 0/);
  });

  it.each([
    ["0.5 -> p |- p", "gd", { goal: "at-least", value: "3/4" }, "1/2", { lower: "3/4", upper: "1" }, /at least 3\/4/],
    ["0.5 -> p |- p", "g5", { goal: "at-least", value: "3/4" }, "1/2", { lower: "0", upper: "1/4" }, /at most 1\/4/],
    ["0.5 -> p |- p", "g5", { goal: "at-least", value: "3/4" }, "1/2", { lower: "0", upper: "1/2" }, /^accepted$/],
    ["p <= 0.2 |- inv p", "gd", { goal: "own" }, "1/10", { lower: "0", upper: "1/2" }, /at most 1\/2/],
    ["p <= 0.2 |- inv p", "gd", { goal: "own" }, "1/10", { lower: "0", upper: "4/5" }, /^accepted$/],
  ])(
    "for %s in %s, takes a countermodel to %j with p = %s for no more than it shows of %j",
    async (text, logic, head, p, claim, reason) => {
      const header = { format: "gdprove-certificate", version: 1, kind: "degree" };
      const part = { head: { ...head, kind: "model", lines: 1 }, lines: [JSON.stringify({ values: { p } })] };
      expect((await check(text, closed({ header, claim, parts: [part] }), { logic })).reason ?? "accepted").toMatch(
        reason,
      );
    },
  );

  it("refuses parts nested without end", async () => {
    const levels = Array.from(
      { length: 5000 },
      (_, i) => `{"lower":"1","upper":"1"}\n{"goal":"own","kind":"degree","lines":${2 * (4999 - i)}}`,
    );
    const certificate = ['{"format":"gdprove-certificate","version":1,"kind":"degree"}', ...levels, '"end"'].join("\n");
    expect((await check("p", certificate)).reason).toMatch(/nested too deeply/);
  });
});

describe("the certificate of a minimal set of premises", () => {
  it.each([
    ["p, r, p -> q |- q", "gd", "auto"],
    ["p, r, p -> q |- q", "gd", "layers"],
    ["p, r, ~p |-", "g3", "auto"],
    ["r |- p -> p", "gd", "auto"],
    ["0.9 -> p(a), s, p(a) & 0.6 -> p(b), p(b) -> p(c) |- 0.5 -> p(c)", "gd", "auto"],
    ["p(a), q(b), forall x. p(x) -> r(x) |- exists x. r(x)", "gd", "auto"],
    ["fof(a, axiom, p(1)). fof(b, axiom, q). fof(c, axiom, p(2)). fof(d, conjecture, ?[X, Y]: X != Y).", "gd", "auto"],
    ["box p, dia q, box (p -> r) |- box r", "gk", "auto"],
  ])("shows all that is found for %s in %s by %s", async (text, logic, engine) => {
    await premisesCertificate(text, logic, engine);
  });

  it("may stand within that of a degree", async () => {
    await certified("p, r, p -> q |- q", { premises: "minimal", degree: true });
  });

  it("cannot be forged", async () => {
    const random = new Random(5);
    const formula = formulaText({ depth: 2, crisp: true });
    const subsets = Array.from({ length: 16 }, (_, bits) =>
      [1, 2, 3, 4].filter((number) => (2 * bits) & (1 << number)),
    );
    const choices = { premises: [...subsets, [2, 1], [1, 1], [0], [5], null], minimal: [true, false] };
    let accepted = 0;
    const property = fc.asyncProperty(
      fc.array(formula, { minLength: 4, maxLength: 4 }),
      formula,
      async (premises, goal) => {
        const textOf = (some: string[]): string => `${some.join(", ")} |- ${goal}`;
        const follows = (numbers: number[]): boolean =>
          truthTable(parseProblem(textOf(numbers.map((number) => premises[number - 1])))).valid;
        if (!follows([1, 2, 3, 4])) return;
        const donors = [
          opened(await premisesCertificate(textOf(premises))),
          opened(await premisesCertificate(textOf(premises.toReversed()))),
        ];
        for (let round = 0; round < 24; round++) {
          const verdict = await check(
            textOf(premises),
            forged(round % 3 ? donors : donors.toReversed(), choices, random),
          );
          if (!verdict.accepted) expect(verdict).toEqual({ accepted: false, reason: expect.any(String) });
          else {
            const numbers = verdict.premisePlaces!.map(({ position }) => position);
            const spare = numbers.filter((dropped) => follows(numbers.filter((number) => number !== dropped)));
            expect(follows(numbers) && !(verdict.premisesMinimal && spare.length > 0)).toBe(true);
            accepted++;
          }
        }
      },
    );
    await fc.assert(property, { numRuns: 2 * RUNS });
    expect(accepted).toBeGreaterThan(30);
  });

  it("says which claim lacks its evidence", async () => {
    const text = "p, r, p -> q |- q";
    const certificate = await premisesCertificate(text);
    const claiming = (claim: object) => reasonFor(text, certificate, (forgery) => (forgery.claim = claim));
    expect(await claiming({ premises: [1, 2, 3] })).toBeUndefined();
    expect(await claiming({ premises: [1, 2, 3], minimal: true })).toMatch(/premise 1 is needed/);
    expect(await claiming({ premises: [1, 2] })).toMatch(/no part proves/);
    expect(await claiming({ premises: [1, 4] })).toMatch(/list of premises/);
    expect(await claiming({ premises: [1, 3], minimal: "yes" })).toMatch(/claim is malformed/);
    expect(await claiming([1, 3])).toMatch(/claim is not a JSON object/);
    expect(await reasonFor(text, certificate, ({ parts }) => (parts[1].head = {}))).toMatch(
      /part 2 does not say how many lines/,
    );
  });

  it("does not know objects for distinct that only the dropped premises name", async () => {
    const text = "fof(a, axiom, p(1) & p(2)). fof(d, conjecture, ?[X, Y]: X != Y).";
    for (const engine of ["chaining", "instances"]) {
      const { certificate } = await prove(text, { premises: "minimal", certificate: true, engine, threads: 1 });
      const dropAll = (forgery: Opened) => {
        forgery.claim = { premises: [] };
        forgery.parts = [{ ...forgery.parts[0], head: { ...forgery.parts[0].head, premises: [] } }];
      };
      expect(await reasonFor(text, certificate!, dropAll)).toMatch(/^part 1: .*(no such symbol|not distinct objects)/);
    }
  });

  it("leaves out countermodels that would be too large", () => {
    const isMinimalWith = (formulaCount: number): boolean => {
      const certificate = new PremisesCertificate(formulaCount);
      const premises = [0, 1, 2];
      certificate.addProof(premises, { kind: "order", lines: "" });
      for (const needed of premises)
        certificate.addCountermodel(premises, needed, () => ({ kind: "model", lines: "{}" }));
      return certificate.written(premises)!.minimal;
    };
    expect([isMinimalWith(1e6), isMinimalWith(1e8)]).toEqual([true, false]);
  });
});
