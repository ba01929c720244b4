import type { Problem } from "../../formula/problem.js";
import type { Engine } from "../../kernel/engine.js";
import type { GoedelLogic } from "./logics.js";

/** The code of this family takes only these, so the type checker keeps other logics away from it. */
export type GoedelProblem = Problem<GoedelLogic>;

export type GoedelEngine<Settings = unknown> = Engine<GoedelLogic, Settings>;
