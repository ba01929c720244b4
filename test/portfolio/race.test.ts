import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import * as clock from "../../src/base/budget.js";
import { generate } from "../../bench/families.js";
import { parseProblem } from "../../bench/parse.js";
import { Stopped } from "../../src/base/errors.js";
import type { Task } from "../../src/base/task.js";
import { family } from "../../src/families/goedel/family.js";
import { verify } from "../../src/kernel/certificate/verify.js";
import { certificateOf } from "../../src/kernel/certificate/write.js";
import type { Context, Outcome } from "../../src/kernel/engine.js";
import type { Run } from "../../src/kernel/family.js";
import type { Lanes } from "../../src/kernel/plan.js";
import { decide } from "../../src/portfolio/decide.js";
import { race } from "../../src/portfolio/race.js";
import { done, toyFamily, toyProblem } from "../support/toy-family.js";
import { withRun } from "../support/with-run.js";

describe("a race on one thread", () => {
  // The clock moves only when an engine works, by 1 ms for each slice.
  let time = 0;
  let slices: Record<string, number>;
  let closed: string[];
  beforeEach(() => {
    [time, slices, closed] = [0, {}, []];
    vi.spyOn(clock, "now").mockImplementation(() => time);
  });
  afterEach(() => vi.restoreAllMocks());

  const PROVED: Outcome = { verdict: "proved" };
  const working = (name: string, length: number, end: Outcome | Error = PROVED, reports = false) =>
    function* ({ stats, onProgress }: Context): Task<Outcome> {
      try {
        for (let slice = 1; slice <= length; slice++, time++) {
          stats[name] = slices[name] = slice;
          if (reports) onProgress!(slice / length);
          yield;
        }
      } finally {
        closed.push(name);
      }
      if (end instanceof Error) throw end;
      return end;
    };
  const entrant = (engine: string, weight = 1) => ({ engine, weight });
  function run(
    searches: Parameters<typeof toyFamily>[0],
    lanes: Lanes,
    stats = {},
    threads = 1,
    problem = toyProblem(),
  ) {
    const family = toyFamily(searches, lanes);
    return withRun((run) => decide(problem, run), { stats, threads, familyOf: () => done(family) });
  }

  it("lets the first entrant settle an easy problem alone", async () => {
    const answer = await run({ a: working("a", 5), b: working("b", 1) }, [[entrant("a")], [entrant("b")]]);
    expect([answer.engine, slices]).toEqual(["a", { a: 5 }]);
  });

  it("stops the losers, and keeps only the winner's counters", async () => {
    const stats = {};
    const answer = await run({ a: working("a", Infinity), b: working("b", 50) }, [[entrant("a"), entrant("b")]], stats);
    expect([answer.engine, closed, stats]).toEqual(["b", ["b", "a"], { b: 50 }]);
  });

  it("shares time equally between lanes, and by weight within one", async () => {
    const searches = { a: working("a", 4000), b: working("b", Infinity), c: working("c", Infinity) };
    await run(searches, [[entrant("a")], [entrant("b", 3), entrant("c", 1)]]);
    expect([slices.b / slices.a, slices.c / slices.a]).toEqual([expect.closeTo(0.75, 1), expect.closeTo(0.25, 1)]);
  });

  it("favours an entrant whose forecast is near", async () => {
    await run({ a: working("a", Infinity), b: working("b", 3000, PROVED, true) }, [[entrant("a"), entrant("b")]]);
    expect(slices.a).toBeLessThan(1000);
  });

  it("gives the time of an entrant that is losing to a substitute", async () => {
    const searches = { a: working("a", 2000), b: working("b", Infinity), c: working("c", Infinity) };
    const losing = { ...entrant("b"), losesAfter: { counter: "b", count: 500 } };
    await run(searches, [[entrant("a"), losing, { ...entrant("c"), isSubstitute: true }]], {}, 2);
    expect([slices.b / 2000, slices.c / 2000]).toEqual([expect.closeTo(0.36, 1), expect.closeTo(0.75, 1)]);
  });

  it("leaves the first entrant alone on a large problem until it begins to search", async () => {
    const large = toyProblem(Array.from({ length: 4000 }, (_, n) => `p${n}`).join(" | "));
    const rivalStarts = async (searchCounter) => {
      const searches = { a: working("a", 100), b: working("b", 1) };
      return (await run(searches, [[{ ...entrant("a"), searchCounter }, entrant("b")]], {}, 1, large)).engine === "b";
    };
    expect([await rivalStarts("a"), await rivalStarts("conflicts")]).toEqual([true, false]);
  });

  it("starts a late entrant at its time, or as soon as nobody else is left", async () => {
    const lanes = [[entrant("a"), { ...entrant("b"), startsAfter: 100 }]];
    await run({ a: working("a", 300), b: working("b", Infinity) }, lanes);
    expect(slices.b / 200).toBeCloseTo(1, 1);
    const start = time;
    await run({ a: working("a", 1, { verdict: "gaveUp", reason: "no idea" }), b: working("b", 1) }, lanes);
    expect(time - start).toBe(2);
  });

  it("calls in a reserve only if its team will finish soon", async () => {
    const lane = [entrant("a"), { ...entrant("b"), team: "member" }, { ...entrant("c"), team: "reserve" }] as const;
    const searches = (length) => ({ a: working("a", 3000), b: working("b", length, PROVED, true), c: working("c", 1) });
    expect((await run(searches(1e9), [[...lane]], {}, 2)).engine).toBe("a");
    expect((await run(searches(2000), [[...lane]], {}, 2)).engine).toBe("c");
  });

  it("goes on without those that give up or run out of room", async () => {
    const searches = {
      a: working("a", 1, { verdict: "gaveUp", reason: "no idea" }),
      b: working("b", 2, new Stopped("MemoryOut")),
      c: working("c", 30),
    };
    expect((await run(searches, [[entrant("a"), entrant("b"), entrant("c")]])).engine).toBe("c");
    expect((await run(searches, [[entrant("a")]])).outcome).toEqual({ verdict: "gaveUp", reason: "no idea" });
    await expect(run(searches, [[entrant("a"), entrant("b")]])).rejects.toMatchObject({ status: "MemoryOut" });
  });

  it("ends at a timeout, a fault or a wrong model, whoever else is running", async () => {
    const lanes = [[entrant("a"), entrant("b")]];
    const ending = (end: Outcome | Error) => run({ a: working("a", 20, end), b: working("b", 500) }, lanes);
    await expect(ending(new Stopped("Timeout"))).rejects.toMatchObject({ status: "Timeout" });
    await expect(ending(new Error("a bug"))).rejects.toThrow("a bug");
    await expect(ending({ verdict: "model", model: { values: { p: "on" } } })).rejects.toThrow("found a wrong model");
    expect(await ending({ verdict: "model", model: { values: { p: "off" } } })).toMatchObject({ goalValue: "off" });
  });

  it("evaluates on the user's problem a model that the plan concludes with", async () => {
    const family = toyFamily({ a: working("a", 1) });
    const wrong = { engine: "a", outcome: { verdict: "model", model: { values: { p: "on" } } } } as const;
    family.plan = (problem) => done({ kind: "race", problem, lanes: [[entrant("a")]], conclude: () => done(wrong) });
    const answer = withRun((run) => decide(toyProblem(), run), { familyOf: () => done(family) });
    await expect(answer).rejects.toThrow("found a wrong model");
  });

  it("keeps the winner's verdict if a limit is reached while the concluding model is evaluated", async () => {
    const concluding = (stop: Stopped, racesOnOwnProblem: boolean, stats: Record<string, number> = {}) => {
      const family = toyFamily({ a: working("a", 1, { verdict: "saturated" }) });
      const conclude = () => {
        stats.b = 1;
        return done({ engine: "b", outcome: { verdict: "model", model: { values: { p: "off" } } } } as const);
      };
      family.plan = (problem) =>
        done({ kind: "race", problem: racesOnOwnProblem ? problem : toyProblem(), lanes: [[entrant("a")]], conclude });
      family.evaluate = () => {
        throw stop;
      };
      return withRun((run) => decide(toyProblem(), run), { stats, familyOf: () => done(family) });
    };
    const stats = {};
    expect((await concluding(new Stopped("Timeout"), true, stats)).outcome.verdict).toBe("saturated");
    expect(stats).toEqual({ a: 1 });
    await expect(concluding(new Stopped("User"), true)).rejects.toMatchObject({ status: "User" });
    await expect(concluding(new Stopped("Timeout"), false)).rejects.toMatchObject({ status: "Timeout" });
  });
});

describe("a race on several threads", () => {
  const lane = (engine: string, settings?: unknown) => [{ engine, settings, weight: 1 }];
  function* endless(): Task<Outcome> {
    for (;;) yield;
  }
  /** On this thread the engines are these, so only a worker has the real ones. */
  async function raceWith(searches, plan, text: string, overrides: Partial<Run>) {
    const local = { ...family, engines: toyFamily(searches).engines };
    const stats: Record<string, number> = {};
    const start = (run: Run) => race({ kind: "race", problem: parseProblem(text), ...plan }, run);
    return { stats, ...(await withRun(start, { stats, familyOf: () => done(local), ...overrides })) };
  }

  it("can be won on a worker", async () => {
    const answer = await raceWith({ cdcl: endless }, { lanes: [lane("cdcl"), lane("cdcl")] }, "p | ~p", { threads: 2 });
    expect(answer).toMatchObject({ engine: "cdcl", goalValue: "1/2" });
  });

  it("starts a further lane only with a thread of its own, and with memory to spare", async () => {
    const further = (threads: number, used: number, time: number) => {
      const budget = new clock.Budget({ deadline: clock.now() + time, memory: 2 ** 32 }, () => used);
      return raceWith({ a: endless }, { lanes: [lane("a")], furtherLanes: [lane("cdcl")] }, "p", { threads, budget });
    };
    expect((await further(2, 0, Infinity)).engine).toBe("cdcl");
    const stopped = await Promise.allSettled([further(1, 0, 600), further(2, 2 ** 31, 600)]);
    expect(stopped).toMatchObject([{ reason: { status: "Timeout" } }, { reason: { status: "Timeout" } }]);
  });

  it("gives the thread of a lane that has dropped out to rounds", async () => {
    const counts = new Set<number>();
    function* watching({ workers }: Context): Task<Outcome> {
      while (!counts.add(workers!.count).has(1)) yield;
      return { verdict: "proved" };
    }
    await raceWith({ a: watching, rgd: endless }, { lanes: [lane("a"), lane("rgd")] }, "inv p", { threads: 2 });
    expect([...counts]).toEqual([0, 1]);
  });

  it.each([undefined, "lookahead"])("certifies what workers in the style %s have proved together", async (style) => {
    const { text } = generate("boolean", 200, 2);
    const copies = [2, 4].map((seed) => [{ ...lane("layers", { style })[0], seed }]);
    const overrides = { threads: 3, wants: { certificate: true } };
    const plan = { lanes: [lane("a"), ...copies] };
    const { outcome, stats } = await raceWith({ a: endless, layers: endless }, plan, text, overrides);
    const certificate = certificateOf(parseProblem(text), outcome.refutation);
    expect(await withRun(({ budget }) => verify(family, parseProblem(text), certificate, budget))).toMatchObject({
      accepted: true,
    });
    expect(stats.threads).toBeGreaterThan(1);
  });
});
