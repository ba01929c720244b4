import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../logic/formulas.js";
import { EQUALS } from "../../logic/symbols.js";
import { sidesOf } from "../../syntax/print.js";
import type { Signature } from "./signature.js";

/** Formulas share their parts, so they can be exponentially longer in print than in the store. */
export const MAX_DERIVATION_LENGTH = 2 ** 25;

export class TooLong extends Error {}

/** The threshold variable `W<depth>`, or its mirror image. Depth 0 stands for all thresholds at once. */
interface Threshold {
  depth: number;
  isMirrored?: boolean;
}

/** A text, or a formula or term: as it is written, or else as the claim that it holds `at` a threshold. */
type Piece = string | { node: Formula; at?: Threshold };

/** The name of the value of a closed quantified formula. */
export type Naming = (quantified: Formula) => string;

const EVERYWHERE: Threshold = { depth: 0 };

/** Prints formulas in FOF. Every result is a unit, so it can stand anywhere. */
export class FofPrinter {
  private length = 0;

  constructor(
    private readonly formulas: Formulas,
    private readonly signature: Signature,
    private readonly budget: Budget,
  ) {}

  /** A formula of the plain language, with TPTP's connectives for its own. */
  asWritten(node: Formula): Task<string> {
    return this.print({ node });
  }

  /** The classical statement that a closed formula has the value 1. */
  isOne(node: Formula, naming?: Naming): Task<string> {
    return this.print({ node, at: EVERYWHERE }, naming);
  }

  /** The classical statement that a closed formula holds at the threshold `W1`. */
  holds(node: Formula): Task<string> {
    return this.print({ node, at: { depth: 1 } });
  }

  private *print(root: Piece, naming?: Naming): Task<string> {
    const texts: string[] = [];
    const open = [root];
    for (let piece; (piece = open.pop()) !== undefined;) {
      if (typeof piece === "string") {
        texts.push(piece);
        if ((this.length += piece.length) > MAX_DERIVATION_LENGTH) throw new TooLong();
      } else {
        const pieces = piece.at ? this.claim(piece.node, piece.at, naming) : this.written(piece.node);
        for (let i = pieces.length - 1; i >= 0; i--) open.push(pieces[i]);
      }
      if (this.budget.due(8)) yield;
    }
    return texts.join("");
  }

  private written(node: Formula): Piece[] {
    const { formulas, signature } = this;
    const parts = (sidesOf(formulas, node, Kind.Implies) ?? formulas.args(node)).map((part) => ({ node: part }));
    switch (formulas.kind(node)) {
      case Kind.Constant:
        return [node === TRUE ? "$true" : "$false"];
      case Kind.Variable:
        return [signature.variable(formulas.label(node))];
      case Kind.And:
        return joined(parts, sidesOf(formulas, node, Kind.Implies) ? " <=> " : " & ");
      case Kind.Or:
        return joined(parts, " | ");
      case Kind.Implies:
        return parts[1].node === FALSE ? ["~ ", parts[0]] : joined(parts, " => ");
      case Kind.Forall:
      case Kind.Exists:
        return this.quantified(node);
      default:
        if (formulas.label(node) === EQUALS) return joined(parts, " = ");
        return applied(signature.own(formulas.label(node)), parts);
    }
  }

  /**
   * A formula holds at w if its value is above w. No formula's value is a threshold, so `&`, `|` and the quantifiers
   * are classical there. `A -> B` holds at w if B holds at every threshold up to w at which A does.
   */
  private claim(node: Formula, at: Threshold, naming?: Naming): Piece[] {
    const { formulas, signature } = this;
    const kind = formulas.kind(node);
    const equivalent = sidesOf(formulas, node, Kind.Implies);
    const same = sidesOf(formulas, node, Kind.AtMost);
    const parts = equivalent ?? same ?? formulas.args(node);
    const next = { depth: at.depth + 1 };
    const variable = `W${next.depth}`;
    const all = (where: Threshold): Piece[] => parts.map((part) => ({ node: part, at: where }));
    const [a, b] = parts.slice(0, 2).map((part) => ({ node: part, at: next }));
    const forEvery = `! [${variable}] : `;

    if (node === TRUE || node === FALSE || kind === Kind.Variable) return this.written(node);
    if (kind === Kind.Function) return applied(signature.head(formulas.label(node)), all(at));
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

    const holds = (value: Piece[]): Piece[] => [`${signature.word("holds")}(${this.threshold(at)},`, ...value, ")"];
    if (kind === Kind.Constant) return holds([signature.constant(formulas.value(node))]);
    if (kind === Kind.Atom) return holds(applied(signature.head(formulas.label(node)), all(at)));
    return naming ? holds([naming(node)]) : this.quantified(node, at);
  }

  private quantified(node: Formula, at?: Threshold): Piece[] {
    const { formulas, signature } = this;
    const kind = formulas.kind(node);
    const variables = new Set<string>();
    let body = node;
    for (; formulas.kind(body) === kind; body = formulas.arg(body, 0)) {
      variables.add(signature.variable(formulas.label(body)));
    }
    return [`${kind === Kind.Forall ? "!" : "?"} [${[...variables].join()}] : `, { node: body, at }];
  }

  private threshold({ depth, isMirrored }: Threshold): string {
    return isMirrored ? `${this.signature.word("mirror")}(W${depth})` : `W${depth}`;
  }
}

function joined(parts: Piece[], separator: string): Piece[] {
  return [...parts.flatMap((part, i) => [i === 0 ? "(" : separator, part]), ")"];
}

function applied(head: string, args: Piece[]): Piece[] {
  return args.length === 0 ? [head] : [head, ...joined(args, ",")];
}
