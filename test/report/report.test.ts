import { expect, test } from "vitest";
import { cactusSvg } from "../../src/report/plots.js";
import { compare, familyOf, readRuns } from "../../src/report/runs.js";
import { reportCsv, reportText } from "../../src/report/text.js";
import { ODD_NAMES, resultsFiles, resultsText, type Entry } from "./sample.js";

const compared = (texts: Record<string, string>) => compare(readRuns(resultsFiles(texts)));

test.each([
  ["x/SYJ202+1.005.p", "SYJ202"],
  ["SET014+3.p", "SET"],
  ["hard/between-120-1.p", "between"],
  ["order-cnf_7.gd", "order-cnf"],
  ["rules/peirce.gd", "rules"],
])("%s is of the family %s", (problem, family) => {
  expect(familyOf(problem)).toBe(family);
});

test("the table has solved counts and PAR-2 by family, and names a disagreement", () => {
  const text = reportText(
    compared({
      "old.jsonl": resultsText([
        ["cycle-1", "Theorem", 1],
        ["cycle-2", "Timeout", 10],
        ["depth-1", "Theorem", 0.5],
      ]),
      "new.jsonl": resultsText([
        ["depth-1", "CounterSatisfiable", 2],
        ["cycle-1", "Theorem", 3],
        ["cycle-2", "Theorem", 4],
      ]),
    }),
  );
  expect(text.split("\n")).toEqual([
    "           old            new         virtual best",
    "family  solved  PAR-2  solved  PAR-2        solved  PAR-2",
    "cycle      1/2   21.0     2/2   7.00           2/2   5.00",
    "depth      1/1   0.50     1/1   2.00           1/1   0.50",
    "total      2/3   21.5     3/3   9.00           3/3   5.50",
    "",
    "solved  alone  late  PAR-2  wall  CPU  run",
    "2/3         0     0   21.5  1.50    -  old",
    "3/3         1     0   9.00  9.00    -  new",
    "3/3         -     -   5.50  5.50    -  virtual best",
    "",
    "Solved by new alone:",
    "  cycle-2",
    "",
    "1 DISAGREEMENT:",
    "  depth-1: old: Theorem, but new: CounterSatisfiable",
    "",
  ]);
});

test("a wrong verdict is unsolved, a second pass has its own limit, and without a limit there is no PAR-2", () => {
  const entries: Entry[] = [
    ["a", "Theorem", 1, { expected: "CounterSatisfiable" }],
    ["b", "Timeout", 30, { retryTimeout: 30 }],
  ];
  const { totals, disagreements } = compared({ a: resultsText(entries), b: resultsText([["a", "GaveUp", 1]], {}) });
  expect(totals.slice(0, 2)).toMatchObject([
    { problems: 2, solved: 0, par2: 80 },
    { problems: 1, solved: 0, par2: undefined },
  ]);
  expect(disagreements).toEqual([{ problem: "a", account: "a: Theorem, but CounterSatisfiable was expected" }]);
});

test("a verdict after the limit is unsolved everywhere, but can still disagree", () => {
  const comparison = compared({
    slow: resultsText([
      ["a", "Theorem", 10.2],
      ["b", "Theorem", 20, { retryTimeout: 30 }],
      ["c", "Theorem", 11],
    ]),
    other: resultsText([
      ["a", "Timeout", 10],
      ["b", "Timeout", 10],
      ["c", "CounterSatisfiable", 10],
    ]),
  });
  expect(comparison.totals).toMatchObject([
    { solved: 1, late: 2, par2: 60 },
    { solved: 1, late: 0, par2: 50 },
    { solved: 2, par2: 50 },
  ]);
  expect(comparison.solvedAlone).toEqual([["b"], ["c"]]);
  expect(comparison.disagreements).toMatchObject([{ problem: "c" }]);
  expect(cactusSvg(comparison)).toContain("slow (1)");
  expect(reportCsv(comparison)).toMatch(/^slow,a,.*,Theorem,10.2,,,,false\r$/m);
});

test("CPU time is summed over the solved problems, and unknown if one of them lacks it", () => {
  const timed = (problem: string, status: Entry[1], seconds: number): Entry => {
    return [problem, status, 0, { stats: { seconds, cpuSeconds: 2 * seconds } }];
  };
  const comparison = compared({
    timed: resultsText([timed("a", "Theorem", 1), timed("b", "Theorem", 2), timed("c", "Timeout", 10)]),
    partly: resultsText([timed("a", "Theorem", 0.5), ["b", "Theorem", 3]]),
  });
  expect(comparison.totals.map(({ seconds, cpuSeconds }) => [seconds, cpuSeconds])).toEqual([
    [3, 6],
    [3.5, undefined],
    [2.5, 5],
  ]);
  expect(reportCsv(comparison)).toContain(",Theorem,2,,,4,true");
});

test("a problem that no other run has is not solved alone", () => {
  const both: Entry = ["a", "Theorem", 1];
  const { solvedAlone } = compared({ more: resultsText([both, ["b", "Theorem", 1]]), fewer: resultsText([both]) });
  expect(solvedAlone).toEqual([[], []]);
});

test("long paths do not widen the table of families", () => {
  const [long, family] = ["nightly-build-".repeat(8), "folder".repeat(30)];
  const text = resultsText([[`${family}/p`, "Theorem", 1]]);
  const lines = reportText(compared({ [`x/${long}a/out.jsonl`]: text, [`x/${long}b/out.jsonl`]: text })).split("\n");
  expect(lines[0].trim().split(/ {2,}/)).toEqual(["[1]", "[2]", "virtual best"]);
  for (const line of lines.slice(0, 4)) expect(line.length).toBeLessThan(100);
  expect(lines[7].endsWith(`  [2] ${long}b/out.jsonl`)).toBe(true);
});

test("verdicts in different logics, or on different files, do not disagree", () => {
  const run = (status: Entry[1], logic: string, sha256 = "1") => resultsText([["p", status, 1, { sha256 }]], { logic });
  const theorem = run("Theorem", "ht");
  expect(compared({ a: theorem, b: run("CounterSatisfiable", "g3") }).disagreements).toHaveLength(1);
  for (const b of [run("CounterSatisfiable", "gd"), run("CounterSatisfiable", "ht", "2")]) {
    expect(compared({ a: theorem, b })).toMatchObject({ disagreements: [], caveats: [expect.any(String)] });
  }
});

test("shards are one run, and the same problems under other paths are another", () => {
  const one = (problem: string, sha256: string) => resultsText([[problem, "Theorem", 1, { sha256 }]]);
  const { runs, rows } = compared({
    s1: one("x/a", "1"),
    s2: one("x/b", "2"),
    moved: one("y/a", "1") + one("y/b", "2"),
  });
  expect(runs.map(({ name }) => name)).toEqual(["s1 and 1 more", "moved"]);
  expect(rows.map(({ outcomes }) => outcomes.map((outcome) => outcome?.problem))).toEqual([
    ["x/a", "y/a"],
    ["x/b", "y/b"],
  ]);
});

test("a file that is empty or mixes settings is refused", () => {
  expect(() => compared({ a: "" })).toThrow("there are no results");
  expect(() => compared({ a: resultsText([["a", "Theorem", 1]]) + resultsText([["b", "Theorem", 1]], {}) })).toThrow(
    "mixes",
  );
});

test("names stay text in CSV, in the terminal and in the cactus plot", () => {
  const entries = [...ODD_NAMES, "\x1b[2J/x"].map((name): Entry => [name, "Theorem", 0]);
  const comparison = compared({ "<b>&.jsonl": resultsText(entries) });
  const csv = reportCsv(comparison);
  for (const field of [`,"'=1+1",`, ',"a b;c",', ',"""><img src=x>&amp;",']) expect(csv).toContain(field);
  expect(reportText(comparison)).toContain("\\u001b[2J");
  const svg = cactusSvg(comparison);
  expect(svg).toContain("&lt;b&gt;&amp; (5)");
  expect(svg).not.toMatch(/<b>|NaN/);
});
