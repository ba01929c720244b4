// Generators and oracles for the modal logics. They share no code with the engine or the evaluator.
import fc from "fast-check";
import type { ModalLogic } from "../../src/families/goedel/logics.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { Kind, type Formula } from "../../src/formula/formulas.js";
import { conclusionOf } from "../../src/formula/problem.js";
import type { Model } from "../../src/kernel/model.js";

export interface ModalLanguage {
  /** `delta`, `inv`, comparisons and the given constants. */
  extras?: string[];
  /** As written after `box`. */
  agents?: string[];
  atoms?: string[];
  depth?: number;
}

export function modalText({ extras, agents = [""], atoms = ["p", "q"], depth = 3 }: ModalLanguage = {}) {
  const leaf = fc.constantFrom(...atoms, ...atoms, ...atoms, "false", ...(extras ?? []));
  const modalities = agents.flatMap((agent) => [`box${agent} `, `dia${agent} `]);
  const prefix = fc.constantFrom("~", "~~", ...(extras ? ["delta ", "inv ", "inv "] : []));
  const infix = fc.constantFrom("->", "->", "->", "&", "|", "<->", ...(extras ? ["<", "<="] : []));
  let formula: fc.Arbitrary<string> = leaf;
  for (let level = 0; level < depth; level++) {
    formula = fc.oneof(
      { weight: 1, arbitrary: leaf },
      { weight: 4, arbitrary: fc.tuple(formula, infix, formula).map((parts) => `(${parts.join(" ")})`) },
      { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...modalities), formula).map((parts) => parts.join("")) },
      { weight: 2, arbitrary: fc.tuple(prefix, formula).map((parts) => parts.join("")) },
    );
  }
  return formula;
}

/** Goals that move a modality across a connective are theorems of some logics and not of others. */
export function modalProblemText(language: ModalLanguage = {}) {
  const formula = modalText(language);
  const small = modalText({ ...language, depth: 1 });
  const modality = fc.constantFrom(...(language.agents ?? [""]).flatMap((agent) => [`box${agent}`, `dia${agent}`]));
  const shapes = ["(A -> B)", "(A | B)", "(A & B)", "~A", "~~A", "((A -> B) -> B)"];
  const shape = fc.constantFrom(...shapes, ...(language.extras ? ["delta A", "inv A", "(A < B)", "(inv A -> A)"] : []));
  const shifted = fc.tuple(shape, small, small, modality, modality, modality, fc.boolean(), fc.option(modality));
  return fc.oneof(
    { weight: 2, arbitrary: fc.tuple(formula, formula).map(([a, b]) => `${a} -> ${b}`) },
    { weight: 1, arbitrary: fc.tuple(formula, formula, formula).map(([a, b, c]) => `${a}, ${b} |- ${c}`) },
    { weight: 1, arbitrary: fc.tuple(formula, formula).map(([a, b]) => `${a}, ${b} |-`) },
    {
      weight: 5,
      arbitrary: shifted.map(([text, a, b, outer, onA, onB, isInward, under]) => {
        const whole = `${outer} ${text.replaceAll("A", `(${a})`).replaceAll("B", `(${b})`)}`;
        const parts = text.replaceAll("A", `(${onA} ${a})`).replaceAll("B", `(${onB} ${b})`);
        return (isInward ? [whole, parts] : [parts, whole]).map((side) => `${under ?? ""} (${side})`).join(" -> ");
      }),
    },
  );
}

export function languageOf(logic: ModalLogic, hasExtras: boolean): ModalLanguage {
  const extras = hasExtras ? (logic === "k" ? [] : ["1/4"]) : undefined;
  return { extras, agents: logic === "s5g" ? ["[a]", "[b]"] : [""] };
}

/** A model whose values are the integers from 0 to `top`. */
export interface PlainModel {
  top: number;
  atoms: Record<string, number>[];
  /** By agent, then from world to world. */
  degrees: Record<string, number[][]>;
  /** By agent and world. */
  sets: Record<string, (number[] | undefined)[]>;
}

/** The definition of the semantics, word for word. */
export function plainValue({ formulas }: GoedelProblem, model: PlainModel, root: Formula): number {
  const { top } = model;
  const value = (node: Formula, w: number): number => {
    const name = formulas.symbols.name(formulas.label(node));
    const kind = formulas.kind(node);
    if (kind === Kind.Atom) return model.atoms[w][name] ?? 0;
    if (kind === Kind.Constant)
      return (top * Number(formulas.value(node).numerator)) / Number(formulas.value(node).denominator);
    if (kind === Kind.Box || kind === Kind.Dia) {
      const seen = model.degrees[name][w].map((r, u) => [r, r && value(formulas.arg(node, 0), u)]);
      const T = model.sets[name][w];
      const least = Math.min(top, ...seen.map(([r, a]) => (r <= a ? top : a)));
      const most = Math.max(0, ...seen.map(([r, a]) => Math.min(r, a)));
      if (kind === Kind.Box) return T ? Math.max(...T.filter((t) => t <= least)) : least;
      return T ? Math.min(...T.filter((t) => t >= most)) : most;
    }
    const parts = formulas.args(node).map((part) => value(part, w));
    const [a, b] = parts;
    if (kind === Kind.And) return Math.min(...parts);
    if (kind === Kind.Or) return Math.max(...parts);
    if (kind === Kind.Implies) return a <= b ? top : b;
    if (kind === Kind.Inv) return top - a;
    return (kind === Kind.Delta ? a === top : kind === Kind.Less ? a < b : a <= b) ? top : 0;
  };
  return value(root, 0);
}

export function refutes(problem: GoedelProblem, model: PlainModel): boolean {
  const isTrue = (formula: Formula): boolean => plainValue(problem, model, formula) === model.top;
  return problem.premises.every(isTrue) && !isTrue(conclusionOf(problem));
}

export interface ModelShape {
  worlds: number;
  top: number;
  atoms: string[];
  /** The sets T that a world may have, if the logic has any. */
  sets: number[][];
}

/** The model of a shape that a sequence of choices picks. `choose(n)` returns a number below n. */
export function chosenModel(logic: ModalLogic, shape: ModelShape, choose: (count: number) => number): PlainModel {
  const { top } = shape;
  const each = <T>(make: (w: number) => T): T[] => Array.from({ length: shape.worlds }, (_, w) => make(w));
  const pick = (isCrisp: boolean): number => (isCrisp ? top * choose(2) : choose(top + 1));
  const set = () => (["gk", "gkc", "s5g"].includes(logic) ? shape.sets[choose(shape.sets.length + 1)] : undefined);
  const model: PlainModel = { top, atoms: [], degrees: {}, sets: {} };
  model.atoms = each(() => Object.fromEntries(shape.atoms.map((atom) => [atom, pick(logic === "k")])));
  if (logic !== "s5g") {
    model.degrees[""] = each(() => each(() => pick(logic !== "gk" && logic !== "gw")));
    model.sets[""] = each(set);
    return model;
  }
  for (const agent of ["a", "b"]) {
    const cluster = each((w) => choose(w + 1));
    const sets = each((c) => (cluster.includes(c) ? set() : undefined));
    model.degrees[agent] = each((w) => each((u) => (cluster[w] === cluster[u] ? top : 0)));
    model.sets[agent] = each((w) => sets[cluster[w]]);
  }
  return model;
}

export function allModels(logic: ModalLogic, shape: ModelShape): PlainModel[] {
  const models: PlainModel[] = [];
  for (let path: number[] | undefined = []; path;) {
    const taken: number[] = path;
    const counts: number[] = [];
    models.push(chosenModel(logic, shape, (count) => (taken[counts.push(count) - 1] ??= 0)));
    const last = counts.findLastIndex((count, at) => taken[at] + 1 < count);
    path = last < 0 ? undefined : [...taken.slice(0, last), taken[last] + 1];
  }
  return models;
}

/** The same model in the format of a result. */
export function asModel(logic: ModalLogic, { top, atoms, degrees, sets }: PlainModel): Model {
  const show = (value: number): string => `${value}/${top}`;
  const values = atoms.map((table) => Object.fromEntries(Object.entries(table).map(([p, v]) => [p, show(v)])));
  if (logic !== "s5g") {
    const worlds = values.map((values, w) => ({
      values,
      successors: degrees[""][w].map((degree, world) => ({ world, degree: show(degree) })),
      T: sets[""][w]?.map(show),
    }));
    return { values: values[0], frame: { worlds } };
  }
  const clusters = Object.entries(degrees).flatMap(([agent, rows]) =>
    rows
      .map((row, w) => ({ agent, worlds: [...row.keys()].filter((u) => row[u]), T: sets[agent][w]?.map(show) }))
      .filter(({ worlds }, w) => worlds[0] === w),
  );
  return { values: values[0], frame: { worlds: values.map((values) => ({ values })), clusters } };
}

/** The textbook tableau for classical K: whether the premises can be true and the goal false. */
export function hasClassicalCountermodel(problem: GoedelProblem): boolean {
  const { formulas } = problem;
  type Signed = [Formula, boolean];
  const isOpen = (todo: Signed[], leaves: Signed[]): boolean => {
    if (todo.length === 0) {
      const modal = leaves.filter(([node]) => formulas.kind(node) !== Kind.Atom);
      const isUniversal = ([node, sign]: Signed): boolean => (formulas.kind(node) === Kind.Box) === sign;
      const body = ([node, sign]: Signed): Signed => [formulas.arg(node, 0), sign];
      return modal.every((leaf) => isUniversal(leaf) || isOpen([leaf, ...modal.filter(isUniversal)].map(body), []));
    }
    const [[node, sign], ...rest] = todo;
    const kind = formulas.kind(node);
    if (kind === Kind.Constant) return (formulas.value(node).numerator === 1n) === sign && isOpen(rest, leaves);
    if (kind === Kind.Atom || kind === Kind.Box || kind === Kind.Dia) {
      return !leaves.some((leaf) => leaf[0] === node && leaf[1] !== sign) && isOpen(rest, [[node, sign], ...leaves]);
    }
    const flipsFirst = kind !== Kind.And && kind !== Kind.Or && kind !== Kind.Delta;
    const parts = formulas.args(node).map((part, i): Signed => [part, sign !== (flipsFirst && i === 0)]);
    const needsAll = (kind === Kind.And || kind === Kind.Less) === sign;
    return needsAll ? isOpen([...parts, ...rest], leaves) : parts.some((part) => isOpen([part, ...rest], leaves));
  };
  return isOpen([...problem.premises.map((premise): Signed => [premise, true]), [conclusionOf(problem), false]], []);
}
