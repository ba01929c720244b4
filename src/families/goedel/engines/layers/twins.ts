import type { Budget } from "../../../../base/budget.js";
import { Random } from "../../../../base/random.js";
import type { Task } from "../../../../base/task.js";
import { Polarity } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { LayerRules } from "./layer-rules.js";

/** Each word holds 32 valuations. */
const WORDS = 16;
/** Subformulas times layers. */
const MAX_SLOTS = 400_000;
/** Fewer twins than this, or than this share of the compound subformulas, are taken for chance. */
const MIN_TWINS = 32;
const MIN_SHARE = 0.05;

/** A guess that the first formula is at most the second. The first may have to hold, and the second to fail. */
export type Twins = readonly [Formula, Formula];

/**
 * Finds subformulas that have the same values under some hundred random valuations, as `a & (b | c)` and
 * `a & b | a & c` do. Parts come before the formulas that contain them.
 */
export function* findTwins(
  formulas: Formulas,
  rules: LayerRules,
  polarities: Uint8Array,
  budget: Budget,
): Task<Twins[]> {
  if (polarities.length * rules.top > MAX_SLOTS) return [];
  const samples = new Samples(formulas, rules, polarities.length);
  const [firstHolding, firstFailing] = [new Map<number, Formula>(), new Map<number, Formula>()];
  const twins: Twins[] = [];
  let compounds = 0;
  for (let node = 0; node < polarities.length; node++) {
    if (polarities[node] === 0) continue;
    samples.evaluate(node);
    if (budget.due(WORDS * rules.top * (1 + formulas.arity(node)))) yield;
    const isAtom = formulas.kind(node) === Kind.Atom;
    const hash = samples.hashOf(node);
    compounds += +!isAtom;
    if (hash === undefined) continue;
    const polarity = isAtom ? Polarity.Both : polarities[node];
    const [holding, failing] = [firstHolding.get(hash), firstFailing.get(hash)];
    if (polarity & Polarity.Positive && failing !== undefined) twins.push([node, failing]);
    if (polarity & Polarity.Negative && holding !== undefined) twins.push([holding, node]);
    if (polarity & Polarity.Positive && holding === undefined) firstHolding.set(hash, node);
    if (polarity & Polarity.Negative && failing === undefined) firstFailing.set(hash, node);
  }
  // A formula seldom equals one of its own parts. If many seem to, the valuations are too few for this problem.
  const suspects = twins.filter(
    ([a, b]) => formulas.arity(Math.max(a, b)) === 2 && formulas.args(Math.max(a, b)).includes(Math.min(a, b)),
  );
  return twins.length - 2 * suspects.length >= Math.max(MIN_TWINS, MIN_SHARE * compounds) ? twins : [];
}

/** For each formula and level: the valuations in which it holds there. */
class Samples {
  private readonly bits: Int32Array;
  private readonly clauseBits = new Int32Array(WORDS);
  private readonly random = new Random(1);

  constructor(
    private readonly formulas: Formulas,
    private readonly rules: LayerRules,
    nodes: number,
  ) {
    this.bits = new Int32Array(nodes * rules.top * WORDS);
  }

  evaluate(node: Formula): void {
    const { rules, bits, clauseBits } = this;
    const { parts, top } = rules;
    const kind = this.formulas.kind(node);
    if (kind === Kind.Atom) return this.draw(node);
    // A comparison takes its value from the top level, and an implication from the level below.
    for (let turn = 1; turn <= top; turn++) {
      const level = kind === Kind.Implies ? turn : top + 1 - turn;
      const own = this.offsetOf(node, level);
      bits.fill(-1, own, own + WORDS);
      for (let index = rules.clauseCount(node, 2 * level) - 1; index >= 0; index--) {
        parts.length = 0;
        rules.unfold(node, 2 * level, index);
        clauseBits.fill(0);
        for (let at = 0; at < parts.length; at += 2) {
          const part = this.offsetOf(parts.items[at], parts.items[at + 1] >> 1);
          const flip = -(parts.items[at + 1] & 1);
          for (let word = 0; word < WORDS; word++) clauseBits[word] |= bits[part + word] ^ flip;
        }
        for (let word = 0; word < WORDS; word++) bits[own + word] &= clauseBits[word];
      }
    }
  }

  /** Undefined if too few words show the formula both holding and failing, so that it could agree with others by chance. */
  hashOf(node: Formula): number | undefined {
    const { bits } = this;
    let hash = 0;
    let mixed = 0;
    for (let at = this.offsetOf(node, 1), end = this.offsetOf(node + 1, 1); at < end; at++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) ^ bits[at];
      mixed += +(bits[at] !== 0 && bits[at] !== -1);
    }
    return mixed >= 2 ? hash >> 1 : undefined;
  }

  /** From word to word, atoms are true more often. Long meets and joins would be constant under fair coins. */
  private draw(atom: Formula): void {
    const { bits, random } = this;
    const { top } = this.rules;
    const coins = (): number => (random.next() * 2 ** 32) | 0;
    for (let word = 0; word < WORDS; word++) {
      // The binary digits of the odds, from the last, say whether to join or to meet with fair coins.
      let holding = coins();
      for (let digit = 1; digit < WORDS; digit *= 2) holding = word & digit ? holding | coins() : holding & coins();
      for (let level = 1; level <= top; level++, holding &= coins() | coins())
        bits[this.offsetOf(atom, level) + word] = holding;
    }
  }

  private offsetOf(node: Formula, level: number): number {
    return (node * this.rules.top + level - 1) * WORDS;
  }
}
