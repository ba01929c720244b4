import type { Random } from "../../../src/base/random.js";

export const MCCARTHY = `values t f e
designated t
~  f t e
&  t f e  f f f  e e e
|  t t t  t f e  e e e
`;

export const LUKASIEWICZ = `values 0 1/2 1
designated 1
~   1 1/2 0
&   0 0 0  0 1/2 1/2  0 1/2 1
|   0 1/2 1  1/2 1/2 1  1 1 1
->  1 1 1  1/2 1 1  0 1/2 1
`;

export type Assignment = Record<string, string>;

/** A formula as text, with its meaning. */
interface Sample {
  text: string;
  value(assignment: Assignment): string;
}

const ATOMS = ["p", "q", "r"];
const ARITIES = { "~": 1, "&": 2, "|": 2, "->": 2, "<->": 2, ">": 2, delta: 1, false: 0, c: 0, not: 1, ite: 3 };

/** A logic with random tables, and a brute-force decision for it that uses none of the product's code. */
export class RandomLogic {
  readonly values: string[];
  readonly designated: string[];
  private readonly rows = new Map<string, Map<string, string>>();

  constructor(
    private readonly random: Random,
    valueCount = 2 + random.below(4),
  ) {
    const values = (this.values = Array.from({ length: valueCount }, (_, value) => `v${value}`));
    this.designated = random
      .shuffle([...values])
      .slice(0, random.below(15) === 0 ? valueCount : 1 + random.below(valueCount - 1));
    for (const [name, arity] of Object.entries(ARITIES)) {
      // A favourite value makes large blocks of equal entries, and more theorems.
      const [favourite, share] = [random.pick(values), random.next()];
      const entry = (): string => (random.next() < share ? favourite : random.pick(values));
      this.rows.set(name, new Map(this.tuples(arity).map((tuple) => [tuple.join(), entry()])));
    }
  }

  get text(): string {
    const rows = [...this.rows].map(([name, row]) => `${name} ${[...row.values()].join(" ")}`);
    return [`values ${this.values.join(" ")}`, `designated ${this.designated.join(" ")}`, ...rows].join("\n");
  }

  problem(): { text: string; isRefutedBy(assignment: Assignment): boolean; isValid: boolean } {
    const premises = Array.from({ length: this.random.below(4) }, () => this.formula(2));
    const goal = this.random.below(6) > 0 ? this.formula(3) : undefined;
    const holds = (sample: Sample, assignment: Assignment): boolean =>
      this.designated.includes(sample.value(assignment));
    const isRefutedBy = (assignment: Assignment): boolean =>
      premises.every((premise) => holds(premise, assignment)) && !(goal && holds(goal, assignment));
    const isValid = !this.tuples(ATOMS.length).some(([p, q, r]) => isRefutedBy({ p, q, r }));
    return { text: `${premises.map(({ text }) => text).join(", ")} |- ${goal?.text ?? ""}`, isRefutedBy, isValid };
  }

  private tuples(length: number): string[][] {
    if (length === 0) return [[]];
    return this.tuples(length - 1).flatMap((start) => this.values.map((value) => [...start, value]));
  }

  private formula(depth: number): Sample {
    const { random } = this;
    if (depth === 0 || random.below(6) === 0) {
      const atom = random.pick(ATOMS);
      return { text: atom, value: (assignment) => assignment[atom] };
    }
    const [name, arity] = random.pick(Object.entries(ARITIES));
    const args = Array.from({ length: arity }, () => this.formula(depth - 1));
    const texts = args.map(({ text }) => text);
    return {
      text: arity === 0 ? name : arity === 2 ? `(${texts.join(` ${name} `)})` : `${name}(${texts.join(", ")})`,
      value: (assignment) => this.rows.get(name)?.get(args.map((arg) => arg.value(assignment)).join()) as string,
    };
  }
}
