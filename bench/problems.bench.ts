// Whole problems, from text to a checked answer, through the built library on one thread.
import { pathToFileURL } from "node:url";
import type * as Library from "../src/index.js";
import { builtFile } from "../src/host/node/built.js";
import { isProved, isRefuted } from "../src/library/result.js";
import { FAMILIES, generate } from "./families.js";
import { heading, measureAsync } from "./harness.js";

const { prove }: typeof Library = await import(pathToFileURL(builtFile("index.js")).href);
const TIMEOUT_SECONDS = 5;

async function measureProblem(family: string, size: number, engine: "auto" | "rgd"): Promise<void> {
  const { text, logic, status: expected } = generate(family, size);
  const decides = async (): Promise<boolean> => {
    const { status } = await prove(text, { logic, engine, threads: 1, timeout: TIMEOUT_SECONDS });
    if (status === "Timeout") return false;
    const isRight = isProved(status) ? expected !== "CounterSatisfiable" : isRefuted(status) && expected !== "Theorem";
    if (!isRight) throw new Error(`${family} ${size} is ${expected}, but ${engine} answered ${status}`);
    return true;
  };
  if (await decides()) await measureAsync(`${family} ${size}`, decides, { seconds: 0.3 });
  else console.log(`  ${family} ${size}: undecided in ${TIMEOUT_SECONDS} s`);
}

heading("auto");
for (const [family, { sizes }] of Object.entries(FAMILIES)) await measureProblem(family, sizes[0], "auto");

heading("rgd");
const RGD_SIZES = { cycle: 1000, ladder: 100, depth: 100, distinct: 9, least: 25, sorter: 24, ordercnf: 14 };
for (const [family, size] of Object.entries(RGD_SIZES)) await measureProblem(family, size, "rgd");
