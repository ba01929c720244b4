import type { Budget } from "../../../../base/budget.js";
import { Stopped } from "../../../../base/errors.js";
import type { Task } from "../../../../base/task.js";
import { isQuantifier, isTerm, unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS } from "../../../../formula/symbols.js";
import { sidesOf } from "../../../../syntax/print.js";
import type { TstpSignature } from "./signature.js";

/** Formulas share their parts, so they can be exponentially longer in print than in the store. */
const MAX_LENGTH = 30_000_000;

/** The threshold variable `W<depth>`, or its mirror image. Depth 0 stands for all thresholds at once. */
interface ThresholdVariable {
  depth: number;
  isMirrored?: boolean;
}

/** What is left to print: a text, a node as it is written, or the claim that a node holds `at` a threshold. */
type FofPiece = string | { node: Formula; at?: ThresholdVariable };

/** The name of the value of a closed quantified formula. */
export type QuantifierNaming = (quantified: Formula) => string;

const EVERYWHERE: ThresholdVariable = { depth: 0 };

/** Prints formulas in FOF, TPTP's first-order syntax. Every result has the brackets that it needs to stand anywhere. */
export class FofPrinter {
  private length = 0;
  private readonly terms = new Map<Term, string>();

  constructor(
    private readonly formulas: Formulas,
    private readonly signature: TstpSignature,
    private readonly budget: Budget,
  ) {}

  /** A formula of the plain language, with TPTP's connectives for its own. */
  asWritten(node: Formula): Task<string> {
    return this.print({ node });
  }

  /** The classical statement that a closed formula has the value 1. */
  isOne(node: Formula, naming?: QuantifierNaming): Task<string> {
    return this.print({ node, at: EVERYWHERE }, naming);
  }

  /** The classical statement that a closed formula holds at the threshold `W1`. */
  holds(node: Formula): Task<string> {
    return this.print({ node, at: { depth: 1 } });
  }

  private *print(root: FofPiece, naming?: QuantifierNaming): Task<string> {
    const texts: string[] = [];
    const open = [root];
    for (let piece; (piece = open.pop()) !== undefined;) {
      if (typeof piece === "string") {
        texts.push(piece);
        demandWithinLength((this.length += piece.length));
      } else if (isTerm(this.formulas.kind(piece.node))) open.push(yield* this.term(piece.node));
      else {
        const pieces = piece.at ? this.claim(piece.node, piece.at, naming) : this.written(piece.node);
        for (let i = pieces.length - 1; i >= 0; i--) open.push(pieces[i]);
      }
      if (this.budget.due(8)) yield;
    }
    return texts.join("");
  }

  /** The texts of terms share their parts as the terms do, so a long one costs little until it is written out. */
  private *term(root: Term): Task<string> {
    const { formulas, signature, terms } = this;
    for (const open = [root]; open.length > 0;) {
      const term = open[open.length - 1];
      const args = terms.has(term) ? [] : formulas.args(term);
      const missing = args.filter((arg) => !terms.has(arg));
      for (const arg of missing.reverse()) open.push(arg);
      if (this.budget.due(8 + args.length)) yield;
      if (missing.length > 0 || terms.has(open.pop() as Term)) continue;
      const symbol = formulas.label(term);
      let text = formulas.kind(term) === Kind.Variable ? signature.variable(symbol) : signature.head(symbol);
      for (const [i, arg] of args.entries()) {
        text += (i === 0 ? "(" : ",") + terms.get(arg);
        demandWithinLength(text.length);
      }
      terms.set(term, args.length > 0 ? `${text})` : text);
    }
    return terms.get(root) as string;
  }

  private written(node: Formula): FofPiece[] {
    const { formulas, signature } = this;
    const parts = (sidesOf(formulas, node, Kind.Implies) ?? formulas.args(node)).map((part) => ({ node: part }));
    switch (formulas.kind(node)) {
      case Kind.Constant:
        return [node === TRUE ? "$true" : "$false"];
      case Kind.And:
        return joined(parts, sidesOf(formulas, node, Kind.Implies) ? " <=> " : " & ");
      case Kind.Or:
        return joined(parts, " | ");
      case Kind.Implies:
        return parts[1].node === FALSE ? ["~ ", parts[0]] : joined(parts, " => ");
      case Kind.Forall:
      case Kind.Exists:
        return this.quantified(node);
      case Kind.Atom:
        if (formulas.label(node) === EQUALS) return joined(parts, " = ");
        return applied(signature.own(formulas.label(node)), parts);
      default:
        throw unexpectedKind(formulas.kind(node));
    }
  }

  /**
   * The classical claim that a formula holds at a threshold w, which means that its value is above w. A threshold is
   * the value of no formula, so `&`, `|` and the quantifiers are classical there. The other connectives range over
   * thresholds v:
   *
   *   A -> B     B holds at every v ≤ w at which A does          delta A    A holds at every v
   *   A <= B     B holds at every v at which A does              inv A      A does not hold at mirror(w)
   *   A < B      at some v, B holds and A does not
   */
  private claim(node: Formula, at: ThresholdVariable, naming?: QuantifierNaming): FofPiece[] {
    const { formulas, signature } = this;
    const kind = formulas.kind(node);
    const equivalent = sidesOf(formulas, node, Kind.Implies);
    const same = sidesOf(formulas, node, Kind.AtMost);
    const parts = equivalent ?? same ?? formulas.args(node);
    const next = { depth: at.depth + 1 };
    const variable = `W${next.depth}`;
    const all = (where: ThresholdVariable): FofPiece[] => parts.map((part) => ({ node: part, at: where }));
    const [a, b] = parts.slice(0, 2).map((part) => ({ node: part, at: next }));
    const forEvery = `! [${variable}] : `;

    if (node === TRUE || node === FALSE) return this.written(node);
    if (kind === Kind.Implies && parts[1] === FALSE) return [forEvery, "~ ", a];
    if (kind === Kind.Implies || kind === Kind.AtMost || equivalent || same) {
      const link = joined([a, b], kind === Kind.And ? " <=> " : " => ");
      if (kind === Kind.AtMost || same || at.depth === 0) return [forEvery, ...link];
      return [forEvery, `(${signature.word("less")}(${this.threshold(at)},${variable}) | `, ...link, ")"];
    }
    if (kind === Kind.And || kind === Kind.Or) return joined(all(at), kind === Kind.And ? " & " : " | ");
    if (kind === Kind.Delta) return at.depth === 0 ? all(at) : [forEvery, a];
    if (kind === Kind.Less) {
      return parts[1] === TRUE ? [`? [${variable}] : ~ `, a] : [`? [${variable}] : (`, b, " & ~ ", a, ")"];
    }
    if (kind === Kind.Forall && !naming) return this.quantified(node, at);
    if (at.depth === 0) return [forEvery, { node, at: next }];
    if (kind === Kind.Inv) return ["~ ", ...all({ ...at, isMirrored: !at.isMirrored })];

    const holds = (value: FofPiece[]): FofPiece[] => [
      `${signature.word("holds")}(${this.threshold(at)},`,
      ...value,
      ")",
    ];
    if (kind === Kind.Constant) return holds([signature.constant(formulas.value(node))]);
    if (kind === Kind.Atom) return holds(applied(signature.head(formulas.label(node)), all(at)));
    if (!isQuantifier(kind)) throw unexpectedKind(kind);
    return naming ? holds([naming(node)]) : this.quantified(node, at);
  }

  private quantified(node: Formula, at?: ThresholdVariable): FofPiece[] {
    const { formulas, signature } = this;
    const kind = formulas.kind(node);
    const variables = new Set<string>();
    let body = node;
    for (; formulas.kind(body) === kind; body = formulas.arg(body, 0)) {
      variables.add(signature.variable(formulas.label(body)));
    }
    return [`${kind === Kind.Forall ? "!" : "?"} [${[...variables].join()}] : `, { node: body, at }];
  }

  private threshold({ depth, isMirrored }: ThresholdVariable): string {
    return isMirrored ? `${this.signature.word("mirror")}(W${depth})` : `W${depth}`;
  }
}

function demandWithinLength(length: number): void {
  if (length > MAX_LENGTH) throw new Stopped("ResourceOut", `its formulas have more than ${MAX_LENGTH} characters`);
}

function joined(parts: FofPiece[], separator: string): FofPiece[] {
  return [...parts.flatMap((part, i) => [i === 0 ? "(" : separator, part]), ")"];
}

function applied(head: string, args: FofPiece[]): FofPiece[] {
  return args.length === 0 ? [head] : [head, ...joined(args, ",")];
}
