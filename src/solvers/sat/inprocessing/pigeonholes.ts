import { Word, type ClauseRef, type Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";
import { ProofRule } from "../proof/proof-log.js";
import type { Solver } from "../solver.js";
import { Exclusions } from "./exclusions.js";
import { removeFixedLiterals } from "./fixed-literals.js";

/** Clauses of more words are not examined, since this technique cannot pause. */
const MAX_WORDS = 3_000_000;
const MAX_WORK = 3_000_000;

/**
 * Refutes pigeonhole problems, for which resolution needs exponential time. A pigeon is a clause, which needs one of
 * its literals. A hole is a group of literals of which binary clauses allow at most one.
 *
 *   n pigeons whose literals all lie in fewer than n holes  give  the empty clause
 *
 * If no matching gives each pigeon a hole of its own, Hall's theorem says that such pigeons exist. Returns whether the
 * clauses are now known to be contradictory.
 */
export function refuteByCounting(solver: Solver): boolean {
  const { database, core } = solver;
  if (core.arena.end > MAX_WORDS) return database.contradictory;
  const given = removeFixedLiterals(database);
  const { arena } = core;
  const exclusions = new Exclusions(core, given);
  solver.budget.poll(given.length);
  const candidates = given.filter((ref) => {
    for (let at = ref + Word.Literals, end = arena.next(ref); at < end; at++)
      if (!exclusions.has(arena.words[at])) return false;
    return true;
  });
  candidates.sort((a, b) => arena.words[a + Word.Size] - arena.words[b + Word.Size]);
  // Binary clauses can be pigeons or exclusions. Their signs usually tell which.
  const hasSign = (ref: ClauseRef, sign: number): boolean =>
    arena.literals(ref).every((literal) => (literal & 1) === sign);
  const choices = [
    candidates.filter((ref) => arena.words[ref + Word.Size] > 2),
    candidates.filter((ref) => hasSign(ref, 0)),
    candidates.filter((ref) => hasSign(ref, 1)),
  ];
  for (const pigeons of choices.flatMap((clauses) => [clauses, ...sidesOf(core, clauses)]))
    if (!database.contradictory) new PigeonMatching(solver, exclusions, pigeons).refute();
  return database.contradictory;
}

/**
 * Splits clauses into two sides, so that those on one side share no literal. Dominoes that must cover a board are such a
 * case: the black squares are pigeons, and the white ones holes, or the other way round. No sides if they share none
 * anyway, or cannot be split so.
 */
function sidesOf({ arena, variables }: Core, clauses: readonly ClauseRef[]): ClauseRef[][] {
  // By literal: the positions of its two clauses, each plus one.
  const [first, second] = [new Int32Array(2 * variables), new Int32Array(2 * variables)];
  for (let at = 0; at < clauses.length; at++) {
    for (const literal of arena.literals(clauses[at])) {
      if (second[literal] !== 0) return [];
      (first[literal] === 0 ? first : second)[literal] = at + 1;
    }
  }
  const sides = new Int8Array(clauses.length);
  for (let start = 0; start < clauses.length; start++) {
    if (sides[start] !== 0) continue;
    sides[start] = 1;
    const reached = [start];
    for (const at of reached) {
      for (const literal of arena.literals(clauses[at])) {
        const other = (first[literal] === at + 1 ? second : first)[literal] - 1;
        if (other < 0 || sides[other] === -sides[at]) continue;
        if (sides[other] !== 0) return [];
        sides[other] = -sides[at];
        reached.push(other);
      }
    }
  }
  return sides.includes(-1) ? [1, -1].map((side) => clauses.filter((_, at) => sides[at] === side)) : [];
}

/** A literal of one pigeon. */
interface Seat {
  pigeon: number;
  literal: Literal;
  hole: number;
}

/** Picks pigeons that share few literals, groups their literals into holes, and matches the two. */
class PigeonMatching {
  private readonly pigeons: { ref: ClauseRef; seats: Seat[] }[] = [];
  private readonly seatsOf = new Map<Literal, Seat[]>();
  private readonly holes: Seat[][] = [];
  /** By literal: how many members of the growing hole, from the first on, exclude it. */
  private readonly excluders: Int32Array;
  private work = 0;

  constructor(
    private readonly solver: Solver,
    private readonly exclusions: Exclusions,
    candidates: ClauseRef[],
  ) {
    const { seatsOf } = this;
    this.excluders = new Int32Array(2 * solver.core.variables);
    for (const ref of candidates) {
      const literals = solver.core.arena.literals(ref);
      if (2 * literals.filter((literal) => seatsOf.has(literal)).length >= literals.length + +(literals.length > 2))
        continue;
      const seats = Array.from(literals, (literal) => ({ pigeon: this.pigeons.length, literal, hole: -1 }));
      for (const seat of seats) seatsOf.set(seat.literal, [...(seatsOf.get(seat.literal) ?? []), seat]);
      this.pigeons.push({ ref, seats });
    }
    for (const seat of this.seatsAmong(seatsOf.keys())) if (seat.hole < 0) this.growHole(seat);
  }

  /** Seats the pigeons one by one along augmenting paths. */
  refute(): void {
    const seated = new Int32Array(this.holes.length).fill(-1);
    const seats = new Int32Array(this.pigeons.length).fill(-1);
    for (let pigeon = 0; pigeon < this.pigeons.length && this.work < MAX_WORK; pigeon++) {
      const reachedFrom = new Map<number, number>();
      const hallSet = [pigeon];
      let free = -1;
      for (let at = 0; at < hallSet.length && free < 0; at++) {
        for (const { hole } of this.pigeons[hallSet[at]].seats) {
          this.work++;
          if (reachedFrom.has(hole)) continue;
          reachedFrom.set(hole, hallSet[at]);
          if (seated[hole] < 0) free = hole;
          else hallSet.push(seated[hole]);
        }
      }
      if (free < 0) return this.conclude(hallSet, [...reachedFrom.keys()]);
      while (free >= 0) {
        const mover = (seated[free] = reachedFrom.get(free) as number);
        [seats[mover], free] = [free, seats[mover]];
      }
    }
  }

  /** The seats of these literals. A literal of only one pigeon comes first, since it leaves no doubt about its hole. */
  private seatsAmong(literals: Iterable<Literal>): Seat[] {
    const lists = Array.from(literals, (literal) => this.seatsOf.get(literal) ?? []);
    this.work += lists.length;
    return lists.sort((a, b) => a.length - b.length).flat();
  }

  /** Starts a hole and greedily adds the seats that exclude all its members, at most one of each pigeon. */
  private growHole(first: Seat): void {
    const members = [first];
    first.hole = this.holes.push(members) - 1;
    if (this.work > MAX_WORK) return;
    const { exclusions, excluders } = this;
    const neighbours = exclusions.of(first.literal);
    for (const literal of neighbours) excluders[literal] = 1;
    for (const seat of this.seatsAmong(neighbours)) {
      if (seat.hole >= 0 || excluders[seat.literal] !== members.length) continue;
      if (members.some((member) => member.pigeon === seat.pigeon)) continue;
      const excluded = exclusions.of(seat.literal);
      this.work += excluded.length;
      for (let i = 0; i < excluded.length; i++) if (excluders[excluded[i]] === members.length) excluders[excluded[i]]++;
      members.push(seat);
      seat.hole = first.hole;
    }
    for (const literal of neighbours) excluders[literal] = 0;
  }

  /** Logs the steps of the pigeons, and then for each hole −1 and the binary clauses between its members. */
  private conclude(hallSet: number[], holes: number[]): void {
    const { database, core } = this.solver;
    const log = database.tracer?.log;
    database.concludeAt(log?.add(ProofRule.Count, []) ?? 0);
    if (!log) return;
    for (const pigeon of hallSet) log.detail(core.arena.words[this.pigeons[pigeon].ref + Word.Step]);
    for (const members of holes.map((hole) => this.holes[hole]).filter((hole) => hole.length > 1)) {
      log.detail(-1);
      members.forEach((member, at) => {
        for (const other of members.slice(0, at)) log.detail(this.exclusions.stepOf(member.literal, other.literal));
      });
    }
  }
}
