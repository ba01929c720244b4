import { Word, type ClauseRef, type Literal } from "../core/arena.js";
import { ProofRule } from "../proof/proof-log.js";
import type { Solver } from "../solver.js";
import { removeFixedLiterals } from "./fixed-literals.js";

/** Clauses of more words are not examined, since this technique cannot pause. */
const MAX_WORDS = 3_000_000;
const MAX_WORK = 3_000_000;

/** By literal: the literals that cannot be true together with it, each with the step of the binary clause that says so. */
type Exclusions = Map<Literal, Map<Literal, number>>;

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
  const exclusions: Exclusions = new Map();
  const exclude = (a: Literal, b: Literal, step: number): void =>
    void exclusions.set(a, (exclusions.get(a) ?? new Map()).set(b, step));
  for (const ref of given) {
    if (arena.words[ref + Word.Size] !== 2) continue;
    const [a, b] = [arena.words[ref + Word.Literals] ^ 1, arena.words[ref + Word.Literals + 1] ^ 1];
    exclude(a, b, arena.words[ref + Word.Step]);
    exclude(b, a, arena.words[ref + Word.Step]);
    solver.budget.poll(16);
  }
  const candidates = given.filter((ref) => arena.literals(ref).every((literal) => exclusions.has(literal)));
  candidates.sort((a, b) => arena.words[a + Word.Size] - arena.words[b + Word.Size]);
  // Binary clauses can be pigeons or exclusions. Their signs usually tell which.
  const choices: ((literals: Int32Array) => boolean)[] = [
    (literals) => literals.length > 2,
    (literals) => literals.every((literal) => (literal & 1) === 0),
    (literals) => literals.every((literal) => (literal & 1) === 1),
  ];
  for (const isPigeon of choices) {
    if (!database.contradictory)
      new PigeonMatching(
        solver,
        exclusions,
        candidates.filter((ref) => isPigeon(arena.literals(ref))),
      ).refute();
  }
  return database.contradictory;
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
  private work = 0;

  constructor(
    private readonly solver: Solver,
    private readonly exclusions: Exclusions,
    candidates: ClauseRef[],
  ) {
    const { seatsOf } = this;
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
    for (const seat of this.seatsAmong(this.exclusions.get(first.literal)?.keys() ?? [])) {
      if (seat.hole >= 0) continue;
      const excluded = this.exclusions.get(seat.literal);
      this.work += members.length;
      if (!members.every((member) => member.pigeon !== seat.pigeon && excluded?.has(member.literal))) continue;
      members.push(seat);
      seat.hole = first.hole;
    }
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
        for (const other of members.slice(0, at))
          log.detail(this.exclusions.get(member.literal)?.get(other.literal) as number);
      });
    }
  }
}
