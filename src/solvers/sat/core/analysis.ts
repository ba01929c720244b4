import { IntList, withRoom } from "../../../base/arrays.js";
import { invariant } from "../../../base/invariant.js";
import type { Int } from "../../compiled/int.js";
import { Flag, GLUE_SHIFT, Word, type ClauseRef, type Literal } from "./arena.js";
import type { Branching } from "./branching.js";
import { BY_THEORY, NO_CLAUSE, type Core } from "./core.js";

const enum Mark {
  None,
  /** The variable is in the learned clause, was resolved away, or follows from the literals of the clause. */
  Covered,
  /** Minimisation found that the variable does not follow from the literals of the clause. */
  Needed,
}

const MAX_MINIMISE_DEPTH = 200;

/**
 * Turns a conflict into a learned clause. It resolves the false clause with the reasons of its literals, latest first,
 *
 *   C ∨ ¬x,  D ∨ x  gives  C ∨ D
 *
 * until one literal of the current level is left: the first unique implication point. Then it drops the literals that
 * the others make redundant. After the jump back, the clause forces that one literal.
 */
export class ConflictAnalysis {
  /** First the literal that the clause will force, then one from the level to jump back to, then the others. */
  readonly learned = new IntList();
  /** The number of decision levels in the learned clause, less one. */
  glue: Int = 0;
  jumpLevel: Int = 0;
  private marks = new Uint8Array(16);
  private readonly marked = new IntList();
  private readonly decisions = new IntList();
  /** By level: the stamp of the last clause that had a literal there, and the earliest trail position of those. */
  private levelStamps = new Int32Array(16);
  private levelFirsts = new Int32Array(16);
  private stamp: Int = 0;
  private readonly compiled: ConflictAnalysis | undefined = undefined;

  constructor(
    private readonly core: Core,
    private readonly branching: Branching,
  ) {}

  /** The conflict must have a literal at the current level, which is above 0. */
  analyse(conflict: ClauseRef): void {
    this.makeRoom();
    this.resolve(conflict);
    this.minimise();
    this.placeJumpLiteral();
    if (globalThis.CHECKS_INVARIANTS)
      invariant(isAsserting(this.core, this.learned, this.jumpLevel), "a learned clause forces its first literal");
    this.clearMarks();
  }

  /** Fills `into` with the decisions from which it follows that all of `literals` are false. @script */
  decisionsBehind(literals: ArrayLike<Literal>, into: IntList): void {
    this.makeRoom();
    for (let i = 0; i < literals.length; i++) this.cover(literals[i] >> 1);
    const count = this.listDecisions();
    into.length = 0;
    for (let i = 0; i < count; i++) into.push(this.decisions.items[i]);
  }

  /** Puts the decisions behind the covered variables into `decisions`, and returns their number. */
  private listDecisions(): Int {
    if (this.compiled) return this.compiled.listDecisions();
    const { core, marked, decisions } = this;
    decisions.length = 0;
    for (let i = 0; i < marked.length; i++) {
      const variable = marked.items[i];
      const reason = core.reasonOf(variable);
      if (reason === NO_CLAUSE) {
        decisions.push(core.trail[core.positions[variable]]);
        continue;
      }
      const { words } = core.arena;
      for (let at = reason + Word.Literals, end = at + words[reason + Word.Size]; at < end; at++)
        this.cover(words[at] >> 1);
    }
    this.clearMarks();
    return decisions.length;
  }

  private cover(variable: Int): void {
    if (this.compiled) return this.compiled.cover(variable);
    if (this.marks[variable] !== Mark.None || this.core.levels[variable] === 0) return;
    this.marks[variable] = Mark.Covered;
    this.marked.push(variable);
  }

  private makeRoom(): void {
    if (this.compiled) return this.compiled.makeRoom();
    this.marks = withRoom(this.marks, this.core.variables);
    this.levelStamps = withRoom(this.levelStamps, this.core.level + 1);
    this.levelFirsts = withRoom(this.levelFirsts, this.core.level + 1);
  }

  private resolve(conflict: ClauseRef): void {
    const { core, marks, marked, learned, branching } = this;
    const { levels, trail, level } = core;
    learned.length = 1;
    let open = 0;
    let position = core.trailSize;
    for (let ref = conflict; ;) {
      const { words } = core.arena;
      if (words[ref + Word.Flags] & Flag.Learned) this.noteUse(ref);
      for (let at = ref + Word.Literals, end = at + words[ref + Word.Size]; at < end; at++) {
        const variable = words[at] >> 1;
        if (marks[variable] !== Mark.None || levels[variable] === 0) continue;
        marks[variable] = Mark.Covered;
        marked.push(variable);
        branching.bump(variable);
        if (levels[variable] === level) open++;
        else learned.push(words[at]);
      }
      do position--;
      while (marks[trail[position] >> 1] === Mark.None);
      if (--open === 0) break;
      ref = core.reasonOf(trail[position] >> 1);
    }
    learned.items[0] = trail[position] ^ 1;
  }

  /** Protects a clause from the next reductions, and lowers its glue if it now spans fewer levels. */
  private noteUse(ref: ClauseRef): void {
    const { words } = this.core.arena;
    const flags = words[ref + Word.Flags] | Flag.Used;
    words[ref + Word.Flags] = flags;
    const known = flags >> GLUE_SHIFT;
    if (known <= 2) return;
    const { levelStamps } = this;
    const { levels } = this.core;
    const stamp = ++this.stamp;
    let glue = -1;
    for (let at = ref + Word.Literals, end = at + words[ref + Word.Size]; at < end; at++) {
      const level = levels[words[at] >> 1];
      if (levelStamps[level] === stamp) continue;
      levelStamps[level] = stamp;
      if (++glue >= known) return;
    }
    words[ref + Word.Flags] = flags - ((known - glue) << GLUE_SHIFT);
  }

  /** Drops each literal whose falsity follows from that of the others. */
  private minimise(): void {
    const { learned, levelStamps, levelFirsts } = this;
    const { levels, positions } = this.core;
    const { items } = learned;
    const stamp = ++this.stamp;
    this.glue = 0;
    for (let i = 1; i < learned.length; i++) {
      const level = levels[items[i] >> 1];
      const position = positions[items[i] >> 1];
      if (levelStamps[level] !== stamp) {
        levelStamps[level] = stamp;
        levelFirsts[level] = position;
        this.glue++;
      } else if (position < levelFirsts[level]) levelFirsts[level] = position;
    }
    let size = 1;
    for (let i = 1; i < learned.length; i++) if (!this.isImplied(items[i] >> 1, 0)) items[size++] = items[i];
    learned.length = size;
  }

  /** Whether each other literal in the reason of the variable is in the learned clause, or is implied by it in turn. */
  private isImplied(variable: Int, depth: Int): boolean {
    const { core, marks } = this;
    const level = core.levels[variable];
    // What is implied at a level comes after some literal of the clause at that level.
    if (this.levelStamps[level] !== this.stamp || core.positions[variable] <= this.levelFirsts[level]) return false;
    let reason = core.reasons[variable];
    if (reason === NO_CLAUSE || depth > MAX_MINIMISE_DEPTH) return false;
    if (reason === BY_THEORY) reason = core.reasonOf(variable);
    // A deeper call may move the arena, but this copy still holds the reason.
    const { words } = core.arena;
    for (let at = reason + Word.Literals, end = at + words[reason + Word.Size]; at < end; at++) {
      const other = words[at] >> 1;
      if (other === variable || marks[other] === Mark.Covered || core.levels[other] === 0) continue;
      if (marks[other] === Mark.Needed) return false;
      const isImplied = this.isImplied(other, depth + 1);
      marks[other] = isImplied ? Mark.Covered : Mark.Needed;
      this.marked.push(other);
      if (!isImplied) return false;
    }
    return true;
  }

  private placeJumpLiteral(): void {
    const { items, length } = this.learned;
    const { levels } = this.core;
    this.jumpLevel = 0;
    for (let i = 1; i < length; i++) {
      const literal = items[i];
      if (levels[literal >> 1] <= this.jumpLevel) continue;
      this.jumpLevel = levels[literal >> 1];
      items[i] = items[1];
      items[1] = literal;
    }
  }

  private clearMarks(): void {
    const { marks, marked } = this;
    for (let i = 0; i < marked.length; i++) marks[marked.items[i]] = Mark.None;
    marked.length = 0;
  }
}

/** Whether all literals are false now, and all but the first still are at `level`. @script */
function isAsserting({ values, levels }: Core, clause: IntList, level: Int): boolean {
  return clause.view().every((literal, at) => values[literal] < 0 && levels[literal >> 1] > level === (at === 0));
}
