import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Context } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import type { GroundSolver } from "../cdcl/ground-solver.js";
import { TstpDerivation, inference, introduced } from "../tstp/derivation.js";
import type { GroundAssumption } from "./search.js";
import { coreOf } from "./unsatisfiable-core.js";

/** Saying that a logic is finite takes an axiom for each value. Past this many, the logic is only cited. */
const MAX_SPELT_VALUES = 1000;

const WITNESS_RULES = ["witness", "attained", "root-witness"];

/** `tstpOf` for those of the assumptions that a refutation needs. */
export function* trimmedTstpOf(
  problem: GoedelProblem,
  assumptions: readonly GroundAssumption[],
  context: Pick<Context, "budget" | "seed">,
  refuter?: GroundSolver,
): Task<string> {
  return yield* tstpOf(problem, yield* coreOf(assumptions, problem, context, refuter), context.budget);
}

/** As TSTP steps: the input formulas, the ground axioms, and in one step the contradiction between them all. */
export function* tstpOf(
  problem: GoedelProblem,
  assumptions: readonly GroundAssumption[],
  budget: Budget,
): Task<string> {
  const derivation = new TstpDerivation(problem, budget);
  const { printer, signature } = derivation;
  const positions = assumptions.flatMap(({ why }) =>
    typeof why === "object" && "premise" in why ? [why.premise] : [],
  );
  const { premises, denial } = yield* derivation.state(positions, assumptions.some(isGoal));
  const order = derivation.theory("order");
  const definitions = new Map<Formula, string>();

  function* stated(input: string, role: string, formula: Formula): Task<string> {
    if (!derivation.quotesInput) return input;
    return derivation.add("fof", role, yield* printer.isOne(formula), inference("translation", "esa", [input]));
  }

  /** Quantified formulas get names, so that each is printed once however many instances it has. */
  function* groundAxiom(formula: Formula, rule: string): Task<string> {
    const named = new Set<Formula>();
    const text = yield* printer.isOne(formula, (node) => (named.add(node), signature.numbered("def", node)));
    for (const node of named) {
      if (definitions.has(node)) continue;
      const holds = `${signature.word("holds")}(W1,${signature.numbered("def", node)})`;
      const definition = `! [W1] : (${holds} <=> ${yield* printer.holds(node)})`;
      definitions.set(node, derivation.add("fof", "plain", definition, introduced("subformula")));
    }
    if (WITNESS_RULES.includes(rule)) return derivation.add("fof", "plain", text, introduced(rule.replace("-", "_")));
    const parents =
      rule === "instance"
        ? [...named].map((node) => definitions.get(node) as string)
        : [order, derivation.theory("equality")];
    return derivation.add("fof", "plain", text, inference(rule, "thm", parents));
  }

  const used: string[] = [];
  for (const assumption of assumptions) {
    const { formula, why } = assumption;
    if (isGoal(assumption)) {
      if (denial) used.push(yield* stated(denial, "negated_conjecture", formula));
    } else if (typeof why === "object") {
      used.push(
        yield* "premise" in why
          ? stated(premises.get(why.premise) as string, "plain", formula)
          : groundAxiom(formula, why.rule),
      );
    }
  }
  const { values, name } = problem.logic;
  const parents = [...used, ...definitions.values(), order];
  if (signature.equations > 0) parents.push(derivation.theory("equality"));
  if (values > MAX_SPELT_VALUES && values < Infinity) parents.push(`theory(${name})`);
  derivation.add("cnf", "plain", "$false", inference("ground_refutation", "thm", parents));
  return derivation.text({
    isCrisp: problem.equality === "crisp",
    values: values <= MAX_SPELT_VALUES ? values : undefined,
  });
}

function isGoal({ why }: GroundAssumption): boolean {
  return why === "goal" || (typeof why === "object" && "rule" in why && why.rule === "failing-goal");
}
