import type { Reading } from "../library/request.js";
import type { Status } from "../library/result.js";

const NOTHING_KNOWN = "Nothing is known: there may be a proof, and there may be a countermodel.";

/** What an undecided status means, and what to try. The reading is missing if the run ended before the problem was read. */
export function undecidedLines(status: Status, reading?: Reading, engine?: string): string[] {
  const causes: Partial<Record<Status, string>> = {
    Timeout: "The time ran out",
    MemoryOut: "The memory ran out",
    ResourceOut: "A limit was reached",
    User: "The run was stopped",
  };
  const cause = `${causes[status] ?? "The search ended"}${reading ? "" : " before the problem was read"}.`;
  const remedies = [
    ...(status === "Timeout"
      ? ["a longer --timeout"]
      : status === "MemoryOut"
        ? ["a higher --memory", "fewer --threads"]
        : []),
    ...(engine && engine !== "auto" ? ["the default engine, which races several"] : []),
    ...(reading ? easierQuestions(reading) : []),
  ];
  return [`Undecided. ${cause} ${NOTHING_KNOWN}`, ...(remedies.length > 0 ? [`Try ${remedies.join("; or ")}.`] : [])];
}

function easierQuestions({ problem, view }: Reading): string[] {
  const fewer =
    problem.premises.length > 1 ? ["fewer premises, since a proof from some of them is a proof from all"] : [];
  return [...fewer, ...(view.easierQuestions?.(problem) ?? [])];
}
