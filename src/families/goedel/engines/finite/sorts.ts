import type { Budget } from "../../../../base/budget.js";
import { Partition } from "../../../../base/partition.js";
import type { Task } from "../../../../base/task.js";
import { IDENTITY, type Relation, type RelationId } from "./classical-formulas.js";
import { SOME_ELEMENT, type FlatClause } from "./flatten.js";

/**
 * A set of argument places that share no variable with any place outside it. If the clauses only ever say p(a) and
 * q(b), then a and b are in different sorts. Permuting the elements within one sort turns a model into a model, so
 * symmetries can be broken in each sort separately.
 */
export interface InferredSort {
  /** The distinct objects come first, then the constants that most clauses use. */
  constants: RelationId[];
  /** The first function with all its places in this sort. */
  operation?: RelationId;
}

/** The finest sorts that the clauses allow. The last places of all `linked` relations are put into one sort. */
export function* inferSorts(
  relations: readonly Relation[],
  clauses: readonly FlatClause[],
  linked: readonly RelationId[],
  budget: Budget,
): Task<InferredSort[]> {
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
      const own = variables.map((variable) => (variable === SOME_ELEMENT ? some : classes[variable]));
      if (relation === IDENTITY) partition.join(own[0], own[1]);
      else own.forEach((item, place) => partition.join(item, places[relation][place]));
      uses[relation]++;
    }
  }

  const sorts = new Map<number, InferredSort>();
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
