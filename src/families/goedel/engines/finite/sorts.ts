import type { Budget } from "../../../../base/budget.js";
import { Partition } from "../../../../base/partition.js";
import type { Task } from "../../../../base/task.js";
import { IDENTITY, type Relation, type RelationId } from "./classical-formulas.js";
import { SOME, type FlatClause } from "./flatten.js";

/** Argument places that exchange elements with no others. Permuting the domain in them alone keeps a model a model. */
export interface Sort {
  /** The distinct objects come first, then the constants that most clauses use. */
  constants: RelationId[];
  /** The first function with all its places in this sort. */
  operation?: RelationId;
}

/** The finest sorts that the clauses allow. `linked` relations have their last places in one sort. */
export function* inferSorts(
  relations: readonly Relation[],
  clauses: readonly FlatClause[],
  linked: readonly RelationId[],
  budget: Budget,
): Task<Sort[]> {
  const partition = new Partition();
  let classCount = 0;
  const newClass = (): number => classCount++;
  const places = relations.map((relation) => Array.from({ length: relation.places }, newClass));
  const lastPlace = (relation: RelationId): number => places[relation][places[relation].length - 1];
  const uses = new Float64Array(relations.length);

  for (const relation of linked) {
    partition.join(lastPlace(relation), lastPlace(linked[0]));
    uses[relation] = Infinity;
  }
  for (const { literals, width } of clauses) {
    if (budget.due(16 * literals.length)) yield;
    const classes = Array.from({ length: width }, newClass);
    for (const { relation, variables } of literals) {
      const some = newClass();
      const own = variables.map((variable) => (variable === SOME ? some : classes[variable]));
      if (relation === IDENTITY) partition.join(own[0], own[1]);
      else own.forEach((item, place) => partition.join(item, places[relation][place]));
      uses[relation]++;
    }
  }

  const sorts = new Map<number, Sort>();
  relations.forEach(({ isFunction }, relation) => {
    if (!isFunction) return;
    const result = partition.rootOf(lastPlace(relation));
    const sort = sorts.get(result) ?? { constants: [] };
    sorts.set(result, sort);
    if (places[relation].length === 1) sort.constants.push(relation);
    else if (places[relation].every((place) => partition.rootOf(place) === result)) sort.operation ??= relation;
  });
  for (const { constants } of sorts.values())
    constants.sort((a, b) => (uses[a] === uses[b] ? a - b : uses[b] - uses[a]));
  return [...sorts.values()];
}
