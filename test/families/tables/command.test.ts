import { expect, it } from "vitest";
import { prove } from "../../../src/index.js";
import { gdproveIn, jsonLinesOf, scratchFolder } from "../../support/command.js";
import { LUKASIEWICZ } from "./support.js";

const FILES = { "l3.tables": LUKASIEWICZ, "a.gd": "p | ~p", "b.gd": "q, ~~p |- p & q & p" };

it("decides and checks a batch with the tables of a file", async () => {
  const folder = scratchFolder(FILES);
  await gdproveIn(folder, ..."batch a.gd b.gd --tables l3.tables --check --out out.jsonl --jobs 1".split(" "));
  const lines = jsonLinesOf<{ problem: string; status: string }>(folder, "out.jsonl");
  expect(lines.map(({ problem, status }) => `${problem} ${status}`).sort()).toEqual([
    "a.gd CounterSatisfiable",
    "b.gd Theorem",
  ]);
});

it("exports native text, and clauses that are satisfiable exactly if there is a countermodel", async () => {
  const folder = scratchFolder(FILES);
  const exported = async (file: string, target: string): Promise<string> =>
    (await gdproveIn(folder, "export", file, "--tables", "l3.tables", "--to", target)).stdout;
  expect(await exported("b.gd", "native")).toContain("\nq,\n~~p\n|- p & q & p\n");
  const options = { logic: "cpl", strict: true };
  expect((await prove(await exported("a.gd", "dimacs"), options)).status).toBe("Satisfiable");
  expect((await prove(await exported("b.gd", "dimacs"), options)).status).toBe("Unsatisfiable");
});
