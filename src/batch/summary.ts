import { exitCodeOf, isUndecided, type Status } from "../library/result.js";
import { printable } from "./files.js";
import { isDecided, isLate, objectionTo, type LineSummary } from "./result-line.js";

const MAX_LISTED = 10;

export interface Summary {
  problems: number;
  decided: number;
  undecided: number;
  /** Those of the decided whose verdict came after the time limit. */
  late: number;
  /** Bad input and internal faults. */
  errors: number;
  /** Problems without a line. */
  missing: number;
  statuses: Partial<Record<Status, number>>;
  /** Verdicts that were held against an expected status. */
  compared: number;
  certificatesAccepted: number;
  /** Verdicts that `--check` could neither accept nor reject. */
  unchecked: number;
  /** Verdicts that contradict the expected status, or whose certificate was rejected. */
  wrong: { problem: string; reason: string }[];
  /** Summed over the problems. */
  seconds: number;
}

export function summaryOf(outcomes: readonly LineSummary[], problems: number): Summary {
  const count = (isCounted: (outcome: LineSummary) => boolean): number => outcomes.filter(isCounted).length;
  const statuses = new Map<Status, number>();
  for (const { status } of outcomes) statuses.set(status, (statuses.get(status) ?? 0) + 1);
  return {
    problems,
    decided: count(({ status }) => isDecided(status)),
    undecided: count(({ status }) => isUndecided(status)),
    late: count(isLate),
    errors: count(({ status }) => exitCodeOf(status) > 1),
    missing: problems - outcomes.length,
    statuses: Object.fromEntries([...statuses].sort((a, b) => b[1] - a[1])),
    compared: count(({ status, expected }) => expected !== undefined && isDecided(status)),
    certificatesAccepted: count(({ check }) => check?.accepted === true),
    unchecked: count(({ check }) => check?.accepted === null),
    wrong: outcomes.flatMap((outcome) => {
      const reason = objectionTo(outcome);
      return reason ? [{ problem: outcome.problem, reason }] : [];
    }),
    seconds: Math.round(1000 * outcomes.reduce((sum, { seconds }) => sum + seconds, 0)) / 1000,
  };
}

/** 0 if every problem has a line, whatever its status; 1 if some have none; 3 if a verdict is wrong. */
export function exitCodeOfSummary({ wrong, missing }: Summary): number {
  return wrong.length > 0 ? 3 : missing > 0 ? 1 : 0;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `1-3,7` for the ascending numbers 1, 2, 3 and 7. */
export function rangesOf(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, position) => numbers[position - 1] !== number - 1);
  const lasts = numbers.filter((number, position) => numbers[position + 1] !== number + 1);
  return firsts.map((first, range) => (first === lasts[range] ? first : `${first}-${lasts[range]}`)).join(",");
}

/** The first few of many lines, indented. */
export function someOf(lines: readonly string[]): string[] {
  const rest = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} more`] : [];
  return [...lines.slice(0, MAX_LISTED), ...rest].map((line) => `  ${line}`);
}

export function summaryText(summary: Summary, outcomes: readonly LineSummary[]): string {
  const { problems, decided, undecided, errors, missing, compared, certificatesAccepted, unchecked, wrong } = summary;
  const parts = [`${decided} decided`, `${undecided} undecided`, counted(errors, "error")];
  if (missing > 0) parts.push(`${missing} not run yet`);
  const lines = [
    `${counted(problems, "problem")}: ${parts.join(", ")}; ${summary.seconds.toFixed(1)} s of solving`,
    ...Object.entries(summary.statuses).map(([status, count]) => `  ${status.padEnd(19)}${String(count).padStart(7)}`),
  ];
  if (summary.late > 0) lines.push(`${counted(summary.late, "verdict")} came after the time limit`);
  if (compared > 0) lines.push(`${counted(compared, "verdict")} compared with an expected status`);
  if (certificatesAccepted + unchecked > 0) {
    lines.push(`${counted(certificatesAccepted, "certificate")} accepted, ${counted(unchecked, "verdict")} unchecked`);
  }
  if (errors > 0) {
    const failed = outcomes.filter(({ status }) => exitCodeOf(status) > 1);
    lines.push("Errors:", ...someOf(failed.map(({ problem, status, note }) => `${problem}: ${status}: ${note ?? ""}`)));
  }
  if (wrong.length > 0) {
    lines.push(`FAILED: ${counted(wrong.length, "contradiction")}`);
    for (const { problem, reason } of wrong) lines.push(`  ${problem}: ${reason}`);
  }
  return lines.map((line) => `${printable(line)}\n`).join("");
}
