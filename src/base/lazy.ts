import { awaited, type Task } from "./task.js";

/** A module that is imported when it is first needed, or one that is at hand already. */
export type Lazy<Module extends object> = Module | (() => Promise<Module>);

const modules = new WeakMap<object, object>();

/** The module itself. Only the first call waits, since waiting even for a settled promise ends a task's time slice. */
export function* loaded<Module extends object>(lazy: Lazy<Module>): Task<Module> {
  if (typeof lazy !== "function") return lazy;
  if (!modules.has(lazy)) modules.set(lazy, yield* awaited<Module>(lazy()));
  return modules.get(lazy) as Module;
}
