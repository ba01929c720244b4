import { realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { InputFault, type Stopped } from "../base/errors.js";
import { runToEnd } from "../base/task.js";
import { VERSION } from "../base/version.js";
import { onFile } from "../batch/files.js";
import { affordableThreads } from "../host/node/address-space.js";
import { builtFile } from "../host/node/built.js";
import { logicOf, logicTextOf } from "../library/logic.js";
import { LOGIC_OPTIONS, MAX_THREADS } from "../library/options.js";
import { defaultMemory, MEGABYTE } from "../portfolio/memory.js";
import { loadCodec } from "../serve/codecs.js";
import { countOf } from "./batch-flags.js";
import { addProveFlags, optionsFrom } from "./flags.js";
import { signalOfProcess } from "./signals.js";

/** After a signal, how long a client that has stopped reading may keep the daemon alive. */
const LAST_WRITE_MS = 1000;

interface Flags extends Record<string, unknown> {
  msgpack?: boolean;
  workers?: string;
  includeRoot?: string[];
}

export function register(program: Command): void {
  const command = program
    .command("serve")
    .description("answer JSON-RPC 2.0 requests on stdin and stdout; the flags of prove set defaults for them")
    .option("--msgpack", "speak MessagePack instead of lines of JSON")
    .option("--workers <n>", "hard requests to run at once (default: one per core, and at least 4)")
    .option("--include-root <folder>", "let problems include files under this folder; may be repeated", collect);
  addProveFlags(command, [...LOGIC_OPTIONS, "engine", "timeout", "memory", "threads", "seed", "equality"], {
    threads: "threads for each request (default: 1)",
  }).action(serve);
}

function collect(one: string, all: string[] = []): string[] {
  return [...all, one];
}

async function serve(flags: Flags): Promise<void> {
  const defaults = optionsFrom(flags);
  const logicText = logicTextOf(defaults);
  // A fault in the default logic should show now, and not in every reply.
  await runToEnd(logicOf(defaults, { logicText }));
  const settings = {
    defaults,
    logicText,
    workers: affordableThreads(countOf("--workers", flags.workers, MAX_THREADS) ?? Math.max(4, availableParallelism())),
    includeRoots: (flags.includeRoot ?? []).map(realFolder),
    heapMegabytes: Math.ceil(Math.max(defaultMemory() / MEGABYTE, defaults.memory ?? 0)),
    script: builtFile("serve-worker.js"),
    version: VERSION,
  };
  const [{ Daemon }, codec] = await Promise.all([
    import("../serve/daemon.js"),
    loadCodec(flags.msgpack ? "msgpack" : "json"),
  ]);
  const daemon = new Daemon(process.stdin, process.stdout, codec, settings);
  const signal = signalOfProcess();
  signal.addEventListener("abort", () => {
    if (daemon.abort((signal.reason as Stopped).status) > 0) process.exitCode = 1;
    setTimeout(() => process.exit(), LAST_WRITE_MS).unref();
  });
  await daemon.finished;
}

function realFolder(folder: string): string {
  if (onFile(folder, "open", () => statSync(folder)).isDirectory()) return realpathSync(folder);
  throw new InputFault("UsageError", `\`--include-root\` needs a folder, and ${folder} is not one`);
}
