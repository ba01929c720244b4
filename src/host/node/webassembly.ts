import { readFileSync } from "node:fs";
import { Unavailable } from "../../base/errors.js";
import type { Linker, WasmInstance } from "../host.js";
import { hasRoomForWebAssembly } from "./address-space.js";
import { builtFile } from "./built.js";

const PAGE_BYTES = 2 ** 16;

/** The part of the WebAssembly API that is used here: TypeScript declares it only among the browser's types. */
declare const WebAssembly:
  | {
      Memory: new (limits: { initial: number; maximum: number; shared: true }) => WasmInstance<never>["memory"];
      Module: { new (bytes: Uint8Array): object; customSections(module: object, name: string): ArrayBuffer[] };
      Instance: new (module: object, imports: object) => { exports: unknown };
    }
  | undefined;

/** The compiled modules by file. Null marks one that is known not to run here. */
const modules = new Map<string, object | null>();

/** Undefined if Node cannot compile the file, or lacks the gigabytes of address space that a memory reserves. */
export function instantiate<Exports>(file: string, maxPages: number, link?: Linker): WasmInstance<Exports> | undefined {
  let module = modules.get(file);
  if (typeof WebAssembly === "undefined" || module === null) return undefined;
  if (!hasRoomForWebAssembly(maxPages * PAGE_BYTES)) return undefined;
  try {
    modules.set(file, (module ??= new WebAssembly.Module(readFileSync(builtFile(file)))));
  } catch (error) {
    if (error instanceof Unavailable) process.emitWarning(`${error.message}, so some problems take longer`);
    modules.set(file, null);
    return undefined;
  }
  let memory;
  try {
    // Growing an unshared memory detaches its buffer, and V8 then checks every typed array in the thread for that.
    memory = new WebAssembly.Memory({ initial: 1, maximum: maxPages, shared: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    modules.set(file, null);
    return undefined;
  }
  const script = link?.(Buffer.from(WebAssembly.Module.customSections(module, "notes")[0]).toString());
  return { exports: new WebAssembly.Instance(module, { env: { memory }, script }).exports as Exports, memory };
}
