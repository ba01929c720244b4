import { Budget } from "../../src/base/budget.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import type { Form } from "../../src/kernel/exhibit.js";
import { show as showTask, type Evidence } from "../../src/render/show.js";
import { finish } from "./run-engine.js";

export function show(form: Form, problem: GoedelProblem, evidence: Evidence): Promise<string> {
  return finish(showTask(form, problem, evidence, new Budget()));
}
