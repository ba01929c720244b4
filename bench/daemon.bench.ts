// The daemon as its clients see it: the built command, over pipes. Name parts to run only those, e.g. `soak`.
import { deepStrictEqual, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../src/base/random.js";
import { exitCodeOf } from "../src/library/result.js";
import { DaemonClient, type Message } from "./daemon-client.js";
import { endlessGoal } from "./endless.js";
import { heading, printTable, showSeconds } from "./harness.js";
import { smallProblems } from "./small-problems.js";

const SMALL = smallProblems(20_000);
const ENDLESS = endlessGoal();

async function secondsOf(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

async function decide(client: DaemonClient, problem: string): Promise<void> {
  strictEqual(exitCodeOf((await client.call("prove", { problem })).status), 0);
}

async function roundTrips(client: DaemonClient, count: number): Promise<number[]> {
  const times: number[] = [];
  for (const problem of SMALL.slice(0, count)) times.push(await secondsOf(() => decide(client, problem)));
  return times;
}

async function throughput(): Promise<void> {
  heading(`${SMALL.length} different small problems (wanted: 5,000 a second pipelined, median round trip under 1 ms)`);
  const rows: (string | number)[][] = [["", "a second, cold", "a second, warm", "median trip", "99th percentile"]];
  for (const flags of [[], ["--msgpack"]]) {
    const client = new DaemonClient(flags);
    await decide(client, "p");
    const pipelined = (): Promise<number> => secondsOf(() => Promise.all(SMALL.map((text) => decide(client, text))));
    const rates = [await pipelined(), await pipelined()].map((seconds) => Math.round(SMALL.length / seconds));
    const times = await roundTrips(client, 3000);
    rows.push([
      flags.length ? "MessagePack" : "JSON",
      ...rates,
      ...[0.5, 0.99].map((at) => showSeconds(quantile(times, at))),
    ]);
    await client.end();
  }
  printTable(rows);
}

async function crowding(): Promise<void> {
  heading("Small problems, one at a time, just after endless requests were sent");
  const rows: (string | number)[][] = [["endless requests", "first trip", "median trip", "worst trip"]];
  for (const count of [4, 50, 500]) {
    const client = new DaemonClient();
    await roundTrips(client, 500);
    const hard = Array.from({ length: count }, () => client.start("prove", { problem: ENDLESS }));
    const times = await roundTrips(client, 50);
    rows.push([count, ...[times[0], quantile(times, 0.5), quantile(times, 1)].map(showSeconds)]);
    for (const { id } of hard) client.cancel(id);
    await client.end();
  }
  printTable(rows);
}

async function limits(): Promise<void> {
  const limit = 0.1;
  heading("100 cancels (wanted: within 100 ms), and 100 time limits of 100 ms (wanted: within 210 ms)");
  const client = new DaemonClient();
  await decide(client, "p");
  const [cancels, timeouts]: number[][] = [[], []];
  for (let round = 0; round < 100; round++) {
    const { id, reply } = client.start("prove", { problem: ENDLESS });
    await sleep(40);
    client.cancel(id);
    cancels.push(await secondsOf(async () => strictEqual((await reply).error?.code, -32800)));
    const params = { problem: ENDLESS, timeout: limit };
    timeouts.push(await secondsOf(async () => strictEqual((await client.call("prove", params)).status, "Timeout")));
  }
  await client.end();
  const cells = (times: number[]): string[] =>
    [times[0], times[99], quantile(times, 0.5), quantile(times, 1)].map(showSeconds);
  printTable([
    ["", "first", "hundredth", "median", "worst"],
    ["cancel", ...cells(cancels)],
    ["time limit", ...cells(timeouts)],
  ]);
}

async function theory(): Promise<void> {
  heading("Easy goals on 10,000 premises (wanted: theory/ask 20 times as fast as prove)");
  const random = new Random(1);
  const count = 10_000;
  const earlier = (n: number): string => `a${random.below(n + 1)}`;
  const rules = Array.from({ length: count }, (_, n) => [earlier(n), earlier(n), `a${n + 1}`]);
  const premises = rules
    .map(([a, b, c], n) => (n % 10 ? `${a} & ${b} -> ${c}` : `0.${1 + random.below(9)} -> ${c}`))
    .join("\n");
  const some = Array.from({ length: 40 }, () => rules[10 * random.below(count / 10) + 1]);
  const client = new DaemonClient();
  const { theory } = await client.call<{ theory: number }>("theory/open", { premises });
  const rows = [["", "prove", "theory/ask", "ratio"]];
  for (const [kind, goalOf] of [
    ["theorems", ([a, b, c]: string[]) => `${a} -> (${b} -> ${c} | fresh)`],
    ["non-theorems", ([a, , c]: string[]) => `${a} & ${c} -> fresh`],
  ] as const) {
    const medianOf = async (method: string, paramsOf: (goal: string) => object): Promise<[number, string[]]> => {
      const [times, statuses]: [number[], string[]] = [[], []];
      for (const params of some.map(goalOf).map(paramsOf)) {
        times.push(await secondsOf(async () => statuses.push((await client.call(method, params)).status)));
      }
      return [quantile(times, 0.5), statuses];
    };
    const [fresh, expected] = await medianOf("prove", (goal) => ({ problem: `${premises}\n|- ${goal}` }));
    const [asked, statuses] = await medianOf("theory/ask", (goal) => ({ theory, goal }));
    deepStrictEqual(statuses, expected);
    rows.push([kind, showSeconds(fresh), showSeconds(asked), (fresh / asked).toFixed(1)]);
  }
  await client.end();
  printTable(rows);
}

async function soak(): Promise<void> {
  const total = Number(process.env.REQUESTS ?? 200_000);
  heading(`${total} mixed requests (wanted: one reply each, and memory within 20 % of that after the first 20,000)`);
  const client = new DaemonClient();
  const random = new Random(1);
  const hard = endlessGoal(400);
  const { theory } = await client.call<{ theory: number }>("theory/open", { premises: "p -> q, 0.5 -> r" });
  const tally = new Map<string, number>();
  const request = async (): Promise<Message> => {
    const [draw, problem] = [random.below(1000), random.pick(SMALL)];
    if (draw === 0) return client.start("prove", { problem: hard, timeout: 0.03 }).reply;
    if (draw < 20) {
      const { id, reply } = client.start("prove", { problem: draw === 1 ? hard : problem });
      setTimeout(() => client.cancel(id), random.below(30));
      return reply;
    }
    if (draw < 50) return client.start("prove", { problem: `${problem} &` }).reply;
    if (draw < 70) return client.start(random.pick(["prove", "unknown", "theory/ask"]), { problem: 1 }).reply;
    if (draw < 80) return client.start("prove", { problem, timeout: 0 }).reply;
    if (draw < 120) return client.start("theory/ask", { theory, goal: problem }).reply;
    return client.start("prove", { problem, logic: random.pick(["gd", "gd", "g3", "cpl"]) }).reply;
  };
  let sent = 0;
  const megabytesAfter = async (count: number): Promise<number> => {
    const caller = async (): Promise<void> => {
      while (sent < count) {
        sent++;
        const { result, error } = await request();
        const kind = result?.status ?? `error ${error?.code}`;
        tally.set(kind, (tally.get(kind) ?? 0) + 1);
      }
    };
    await Promise.all(Array.from({ length: 64 }, caller));
    return Number(execFileSync("ps", ["-o", "rss=", "-p", String(client.child.pid)])) / 1024;
  };
  const [early, late] = [await megabytesAfter(20_000), await megabytesAfter(total)];
  deepStrictEqual([await client.end(), client.stderr], [0, ""]);
  printTable([
    ...[...tally].sort((a, b) => b[1] - a[1]),
    ["replies", [...tally.values()].reduce((sum, count) => sum + count)],
    ["second or stray replies", client.others.length],
    ["resident after 20,000", `${early.toFixed(0)} MB`],
    ["resident at the end", `${late.toFixed(0)} MB`],
    ["growth", `${(100 * (late / early - 1)).toFixed(1)} %`],
  ]);
}

const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ throughput, crowding, limits, theory, soak })) {
  if (chosen.length === 0 || chosen.includes(name)) await part();
}
