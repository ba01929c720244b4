import { Feature, featuresOf, type Problem } from "../formula/problem.js";
import type { Status } from "../library/result.js";

const NOTHING_KNOWN = "Nothing is known: there may be a proof, and there may be a countermodel.";

/** What an undecided status means, and what to try. The problem is missing if the run ended while it was read. */
export function undecidedLines(status: Status, problem?: Problem, engine?: string): string[] {
  const causes: Partial<Record<Status, string>> = {
    Timeout: "The time ran out",
    MemoryOut: "The memory ran out",
    ResourceOut: "A limit was reached",
    User: "The run was stopped",
  };
  const cause = `${causes[status] ?? "The search ended"}${problem ? "" : " before the problem was read"}.`;
  const remedies = [
    ...(status === "Timeout"
      ? ["a longer --timeout"]
      : status === "MemoryOut"
        ? ["a higher --memory", "fewer --threads"]
        : []),
    ...(engine && engine !== "auto" ? ["the default engine, which races several"] : []),
    ...(problem ? easierQuestions(problem) : []),
  ];
  return [`Undecided. ${cause} ${NOTHING_KNOWN}`, ...(remedies.length > 0 ? [`Try ${remedies.join("; or ")}.`] : [])];
}

function easierQuestions(problem: Problem): string[] {
  const { logic, premises } = problem;
  const hasChainsInside = logic.values === Infinity && !logic.modal && !(featuresOf(problem) & Feature.Constant);
  return [
    ...(premises.length > 1 ? ["fewer premises, since a proof from some of them is a proof from all"] : []),
    ...(hasChainsInside ? [`--logic g3, whose countermodels also count in ${logic.name}`] : []),
  ];
}
