import { Budget } from "../src/base/budget.js";
import { runNow } from "../src/base/task.js";
import { logicNamed, type GoedelLogic } from "../src/families/goedel/logics.js";
import type { GoedelProblem } from "../src/families/goedel/problem.js";
import { readProblem } from "../src/syntax/read.js";

export function goedelLogic(name: string): GoedelLogic {
  const logic = logicNamed(name);
  if (!logic) throw new Error(`${name} is no Gödel logic`);
  return logic;
}

/** `readProblem` without limits or pauses. */
export function parseProblem(text: string, logicName = "gd"): GoedelProblem {
  return runNow(readProblem({ text }, { logic: goedelLogic(logicName) }, new Budget()));
}
