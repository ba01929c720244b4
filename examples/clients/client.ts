// Drives `gdprove serve` from TypeScript.
//
//     npx tsx client.ts                         # gdprove is on the PATH
//     npx tsx client.ts node dist/gdprove.js    # any other way to run it
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Result } from "gdprove";

const [command = "gdprove", ...args] = process.argv.slice(2);
const daemon = spawn(command, [...args, "serve"], { stdio: ["pipe", "pipe", "inherit"] });
const pending = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
let lastId = 0;

createInterface({ input: daemon.stdout }).on("line", (line) => {
  const { id, result, error } = JSON.parse(line);
  if (error) pending.get(id)?.reject(new Error(error.message));
  else pending.get(id)?.resolve(result as never);
  pending.delete(id);
});
daemon.on("close", () => pending.forEach(({ reject }) => reject(new Error("the daemon has ended"))));

function send(message: object): void {
  daemon.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
}

/** Requests run concurrently. Aborting the signal cancels this one, which then rejects unless it was done. */
function call<T = Result>(method: string, params: object, signal?: AbortSignal): Promise<T> {
  const id = ++lastId;
  send({ id, method, params });
  const cancel = () => send({ method: "$/cancelRequest", params: { id } });
  signal?.addEventListener("abort", cancel);
  const reply = new Promise<T>((resolve, reject) => pending.set(id, { resolve, reject }));
  return reply.finally(() => signal?.removeEventListener("abort", cancel));
}

const problems = ["(p -> q) | (q -> p)", "p | ~p"];
const results = await Promise.all(problems.map((problem) => call("prove", { problem }, AbortSignal.timeout(10_000))));
problems.forEach((problem, position) => console.log(problem, ":", results[position].status));

const { theory } = await call<{ theory: number }>("theory/open", { premises: "0.7 -> rain, rain -> wet" });
for (const goal of ["0.7 -> wet", "wet"]) console.log(goal, ":", (await call("theory/ask", { theory, goal })).status);

daemon.stdin.end();
