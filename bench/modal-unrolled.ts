// The whole tree of worlds that the modal engine might make, written out in advance for an SMT solver.
import type { GoedelProblem } from "../src/families/goedel/problem.js";
import { roundingAnchors } from "../src/families/goedel/semantics/modal-language.js";
import { Feature } from "../src/formula/connectives.js";
import { Kind, type Formula } from "../src/formula/formulas.js";
import { conclusionOf, featuresOf } from "../src/formula/problem.js";
import type { Rational } from "../src/formula/rational.js";

interface World {
  id: number;
  /** The degree from the parent. */
  r: string;
  /** Where the modalities of each agent range. */
  scopes: Map<number, Scope>;
}

interface Scope {
  owner: World;
  members: World[];
  universals: { node: Formula; x: string }[];
  witnesses: { isBox: boolean; x: string; a: string; r: string }[];
}

class TooLarge extends Error {}

const real = ({ numerator, denominator }: Rational): string => `(/ ${numerator}.0 ${denominator}.0)`;

/** SMT-LIB text that is unsatisfiable just when the problem is a theorem; undefined if it has over `maxLines` lines. */
export function unrolled(problem: GoedelProblem, maxLines: number): { text: string; worlds: number } | undefined {
  const { formulas } = problem;
  const logic = problem.logic.modal;
  const isWitnessed = logic === "gw" || logic === "gwc" || logic === "k";
  const isMirrored = (featuresOf(problem) & Feature.Inv) !== 0;
  const anchors = roundingAnchors(problem).map(real);
  const lines = ["(set-logic QF_LRA)"];
  const declared = new Set<string>();
  const bounded = new Set<string>();
  let worlds = 1;

  const state = (...literals: string[]): void => {
    if (lines.push(`(assert (or ${literals.join(" ")}))`) > maxLines) throw new TooLarge();
  };
  const declare = (name: string, isCrisp: boolean): string => {
    if (declared.has(name)) return name;
    declared.add(name);
    lines.push(`(declare-const ${name} Real)`, `(assert (<= 0.0 ${name} 1.0))`);
    if (isCrisp) state(`(<= ${name} 0.0)`, `(<= 1.0 ${name})`);
    return name;
  };

  const bind = ({ node, x }: Scope["universals"][number], member: World): void => {
    const isBox = formulas.kind(node) === Kind.Box;
    const a = bound(member, formulas.arg(node, 0), !isBox);
    if (isBox) state(`(<= ${member.r} ${a})`, `(<= ${x} ${a})`);
    else state(`(<= ${member.r} ${x})`, `(<= ${a} ${x})`);
  };
  const approach = ({ isBox, x, a, r }: Scope["witnesses"][number], value: string): void => {
    for (const t of isMirrored ? [value, `(- 1.0 ${value})`] : [value]) {
      if (isBox) state(`(<= ${t} ${x})`, `(< ${a} ${t})`);
      else state(`(<= ${x} ${t})`, `(and (< ${t} ${r}) (< ${t} ${a}))`);
    }
  };

  const addUniversal = (scope: Scope, node: Formula, x: string): void => {
    scope.universals.push({ node, x });
    if (!isWitnessed) for (const witness of scope.witnesses) approach(witness, x);
    for (const member of scope.members.slice()) bind({ node, x }, member);
  };
  const addWitness = (scope: Scope, node: Formula, x: string): void => {
    const isBox = formulas.kind(node) === Kind.Box;
    const id = worlds++;
    const r = logic === "s5g" ? "1.0" : declare(`r${id}`, logic !== "gk" && logic !== "gw");
    const world: World = { id, r, scopes: new Map(logic === "s5g" ? [[formulas.label(node), scope]] : []) };
    const a = bound(world, formulas.arg(node, 0), isBox);
    if (isBox) state(`(<= 1.0 ${x})`, `(< ${a} ${r})`);
    if (isWitnessed) state(isBox ? `(<= ${a} ${x})` : `(and (<= ${x} ${r}) (<= ${x} ${a}))`);
    else for (const t of [...anchors, ...scope.universals.map(({ x }) => x)]) approach({ isBox, x, a, r }, t);
    scope.witnesses.push({ isBox, x, a, r });
    scope.members.push(world);
    for (const universal of scope.universals.slice()) bind(universal, world);
  };

  /** A variable that is at least the value of the formula in the world if `isUpper`, and at most that otherwise. */
  function bound(world: World, node: Formula, isUpper: boolean): string {
    const kind = formulas.kind(node);
    if (kind === Kind.Constant) return real(formulas.value(node));
    if (kind === Kind.Inv) return `(- 1.0 ${bound(world, formulas.arg(node, 0), !isUpper)})`;
    let scope: Scope | undefined;
    if (kind === Kind.Box || kind === Kind.Dia) {
      scope = world.scopes.get(formulas.label(node));
      scope ??= { owner: world, members: logic === "s5g" ? [world] : [], universals: [], witnesses: [] };
      world.scopes.set(formulas.label(node), scope);
    }
    const x = declare(`v${(scope?.owner ?? world).id}_${node}`, logic === "k");
    if (kind === Kind.Atom || bounded.has(x + isUpper)) return x;
    bounded.add(x + isUpper);
    if (scope) {
      ((kind === Kind.Box) === isUpper ? addWitness : addUniversal)(scope, node, x);
      return x;
    }
    const flipsFirst = kind === Kind.Implies || kind === Kind.Less || kind === Kind.AtMost;
    const parts = formulas.args(node).map((part, i) => bound(world, part, isUpper !== (flipsFirst && i === 0)));
    const [a, b] = parts;
    if (kind === Kind.And || kind === Kind.Or) {
      const literals = parts.map((part) => (isUpper ? `(<= ${part} ${x})` : `(<= ${x} ${part})`));
      if ((kind === Kind.And) === isUpper) state(literals.join(" "));
      else for (const literal of literals) state(literal);
      return x;
    }
    const holds = kind === Kind.Delta ? `(<= 1.0 ${a})` : `(${kind === Kind.Less ? "<" : "<="} ${a} ${b})`;
    if (!isUpper) state(holds, `(<= ${x} ${kind === Kind.Implies ? b : "0.0"})`);
    else state(`(not ${holds})`, `(<= 1.0 ${x})`);
    if (isUpper && kind === Kind.Implies) state(`(<= ${b} ${x})`);
    return x;
  }

  try {
    const root: World = { id: 0, r: "1.0", scopes: new Map() };
    for (const premise of problem.premises) state(`(<= 1.0 ${bound(root, premise, false)})`);
    state(`(< ${bound(root, conclusionOf(problem), true)} 1.0)`);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
  return { text: `${lines.join("\n")}\n(check-sat)\n`, worlds };
}
