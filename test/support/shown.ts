import { Budget } from "../../src/base/budget.js";
import type { Problem } from "../../src/formula/problem.js";
import type { Form } from "../../src/render/sections.js";
import { show as showTask, type Evidence } from "../../src/render/show.js";
import { finish } from "./run-engine.js";

export function show(form: Form, problem: Problem, evidence: Evidence): Promise<string> {
  return finish(showTask(form, problem, evidence, new Budget()));
}
