import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

const run = (args: string[], input = "") =>
  spawnSync(process.execPath, ["dist/gdprove.js", "export", ...args], { input, encoding: "utf8" });

it("exports stdin in the logic that is named", () => {
  const { stdout, status } = run(["-", "--to", "smtlib", "--logic", "ht"], "p | ~p");
  expect(status).toBe(0);
  expect(stdout).toContain("(assert (<= (- top bottom) 2))");
  expect(stdout).toMatch(/\(check-sat\)\n$/);
});

it.each([
  [["-e", "p", "--to", "dimax"], "UsageError", "did you mean `dimacs`?"],
  [["--to", "native"], "UsageError", "give one problem"],
  [["-e", "p &", "--to", "native"], "SyntaxError", "1:4: expected a formula"],
  [["-e", "delta p", "--to", "tptp"], "Inappropriate", "cannot express `delta`"],
])("refuses %j, and writes nothing else", (args, verdict, message) => {
  const { stdout, status } = run(args);
  expect(status).toBe(2);
  expect(stdout).toMatch(new RegExp(`^% SZS status ${verdict} .*\n$`));
  expect(stdout).toContain(message);
});
