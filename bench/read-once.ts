import { GD } from "../src/families/goedel/logics.js";
// Reads one file, and prints its MB/s by wall and by CPU time, and its peak memory in multiples of the file's size.
import { readFileSync } from "node:fs";
import { Budget } from "../src/base/budget.js";
import { runNow } from "../src/base/task.js";
import { readProblem } from "../src/syntax/read.js";

const memoryBefore = process.memoryUsage.rss();
const [start, cpuStart] = [performance.now(), process.cpuUsage()];
const text = readFileSync(process.argv[2]);
runNow(readProblem({ text }, { logic: GD }, new Budget()));
const { user, system } = process.cpuUsage(cpuStart);
const rates = [(performance.now() - start) * 1000, user + system].map((microseconds) => text.length / microseconds);
const memory = (1024 * process.resourceUsage().maxRSS - memoryBefore) / text.length;
console.log(JSON.stringify([...rates, memory].map((figure) => figure.toFixed(1))));
