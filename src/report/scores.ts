import { isDecided, isLate, limitOf, objectionTo, type LineSummary } from "../batch/result-line.js";

export interface Score {
  problems: number;
  solved: number;
  /** Verdicts that came after the time limit. */
  late: number;
  /** Seconds, with twice the time limit for each unsolved problem; undefined if one of those had no limit. */
  par2?: number;
  /** Wall time on the solved problems. */
  seconds: number;
  /** CPU time on the solved problems; undefined if the line of one lacks it. */
  cpuSeconds?: number;
}

/** A verdict that came too late, or that something speaks against, is not a solution. */
export function isSolved(outcome: LineSummary): boolean {
  return isDecided(outcome.status) && !isLate(outcome) && !objectionTo(outcome);
}

export function scoreOf(outcomes: readonly LineSummary[]): Score {
  const solved = outcomes.filter(isSolved);
  return {
    problems: outcomes.length,
    solved: solved.length,
    late: outcomes.filter(isLate).length,
    par2: finiteSum(outcomes.map(costOf)),
    seconds: finiteSum(solved.map(({ seconds }) => seconds)) ?? 0,
    cpuSeconds: finiteSum(solved.map(({ cpuSeconds }) => cpuSeconds ?? Infinity)),
  };
}

/** What the virtual best solver makes of a problem: the fastest solution among these, or else the cheapest failure. */
export function bestOf(outcomes: readonly LineSummary[]): LineSummary {
  const solved = outcomes.filter(isSolved);
  return (solved.length > 0 ? solved : outcomes).reduce((best, next) => (costOf(next) < costOf(best) ? next : best));
}

function costOf(outcome: LineSummary): number {
  return isSolved(outcome) ? outcome.seconds : 2 * (limitOf(outcome) ?? Infinity);
}

function finiteSum(amounts: readonly number[]): number | undefined {
  const sum = amounts.reduce((total, amount) => total + amount, 0);
  return sum < Infinity ? sum : undefined;
}
