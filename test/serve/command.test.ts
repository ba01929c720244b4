import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { DaemonClient, type Message } from "../../bench/daemon-client.js";
import { endlessGoal } from "../../bench/endless.js";
import { currentProtocol } from "../../scripts/protocol-schema.js";
import { ENGINE_NAMES } from "../../src/families/index.js";
import { LIMITS } from "../../src/serve/limits.js";
import { GDPROVE, scratchFolder, start, until } from "../support/command.js";
import { schemaFault, schemaFile } from "../support/schemas.js";

const HARD = endlessGoal();
const LINEAR = "(p -> q) | (q -> p)";
type Opened = { theory: number };

function started(flags: string[] = [], cwd?: string): DaemonClient {
  const client = new DaemonClient(flags, cwd);
  onTestFinished(() => void client.child.kill("SIGKILL"));
  return client;
}

async function nextOther(client: DaemonClient): Promise<Message> {
  await until(() => client.others.length > 0);
  return client.others.shift()!;
}

describe.each([[[]], [["--msgpack"]]])("gdprove serve %j", (flags) => {
  let client: DaemonClient;
  const faults: string[] = [];
  beforeAll(() => {
    client = new DaemonClient(flags);
    client.onMessage = (message) => {
      const fault = schemaFault("protocol.json#/definitions/daemonMessage", message);
      if (fault) faults.push(fault);
    };
  });
  afterAll(async () => {
    expect(await client.end()).toBe(0);
    expect([client.stderr, faults, client.others]).toEqual(["", [], []]);
  });

  test("proves, refutes, and returns unreadable problems as results", async () => {
    expect(await client.call("prove", { problem: LINEAR, timeout: null })).toMatchObject({
      status: "Theorem",
      logic: "gd",
    });
    expect(await client.call("prove", { problem: "größe | ~größe", least: true })).toMatchObject({
      status: "CounterSatisfiable",
      model: { values: { größe: "1/2" }, least: true },
    });
    expect((await client.call("prove", { problem: "p | ~p", logic: "cpl" })).status).toBe("Theorem");
    expect(await client.call("prove", { problem: "p &" })).toMatchObject({ status: "SyntaxError", error: { line: 1 } });
    expect(await client.call("info")).toMatchObject({ engines: ENGINE_NAMES, limits: LIMITS });
  });

  test("every kind of result fits the schema", async () => {
    const requests = [
      { problem: "0.7 -> p, r |- p", degree: true, show: "text" },
      { problem: "p, q, p -> r |- r", premises: "minimal", certificate: true },
      { problem: "p(c) |- forall x. p(x)" },
      { problem: "forall x. p(x) |- p(c)", proof: true },
      { problem: "box p -> p", logic: "gk" },
      { problem: "forall x. p(x)", engine: "rgd" },
    ];
    for (const params of requests) {
      const result = await client.call("prove", params);
      expect([result.status === "Error", schemaFault("result.json", result)]).toEqual([false, undefined]);
    }
  });

  test("checks certificates", async () => {
    const { certificate } = await client.call("prove", { problem: "p | ~p", logic: "cpl", certificate: true });
    expect(await client.call("check", { problem: "p | ~p", logic: "cpl", certificate })).toMatchObject({
      accepted: true,
    });
    const rejected = { accepted: false, reason: expect.any(String) };
    expect(await client.call("check", { problem: "p | ~p", certificate })).toMatchObject(rejected);
    expect(await client.call("check", { problem: "p &", certificate })).toMatchObject(rejected);
  });

  test.each([0, 3000])("a theory with %i more premises keeps its goals apart, and closes", async (count) => {
    const filler = Array.from({ length: count }, (_, n) => `a${n} -> a${n + 1}\n`).join("");
    const { theory } = await client.call<Opened>("theory/open", { premises: `${filler}0.7 -> rain, rain -> wet` });
    const goals = ["wet", "0.7 -> wet", "~wet", "rain -> wet", "wet &", "wet"];
    const answers = goals.map((goal) => client.call("theory/ask", { theory, goal }));
    expect(await client.call("theory/close", { theory })).toBeNull();
    const [yes, no] = ["Theorem", "CounterSatisfiable"];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([no, yes, no, yes, "SyntaxError", no]);
    expect((await client.start("theory/ask", { theory, goal: "wet" }).reply).error?.code).toBe(-32602);
    expect((await client.call("theory/open", { premises: `${filler}p &` })).status).toBe("SyntaxError");
  });

  test.each(["", " ".repeat(LIMITS.largeTheoryBytes)])(
    "a theory stays right when it is worn and opened afresh",
    async (blanks) => {
      const { theory } = await client.call<Opened>("theory/open", { premises: `p -> q${blanks}` });
      const ask = async (n: number) =>
        (await client.call("theory/ask", { theory, goal: (n % 2 ? "p -> q" : "q -> p").padEnd(9000) })).status;
      const statuses = await Promise.all(Array.from({ length: 40 }, (_, n) => ask(n)));
      expect(statuses).toEqual(statuses.map((_, n) => (n % 2 ? "Theorem" : "CounterSatisfiable")));
    },
  );

  test.each([0, 3000])("an easy goal passes a hard one on a theory of %i premises", async (count) => {
    const premises = Array.from({ length: count + 1 }, (_, n) => `a${n} -> a${n + 1}`).join("\n");
    const { theory } = await client.call<Opened>("theory/open", { premises });
    const hard = client.start("theory/ask", { theory, goal: HARD });
    expect((await client.call("theory/ask", { theory, goal: "a0 -> a1" })).status).toBe("Theorem");
    client.cancel(hard.id);
    expect((await hard.reply).error?.code).toBe(-32800);
  });

  test("each request has its own limits, and can report progress and be cancelled", async () => {
    const endless = client.start("prove", { problem: HARD, progress: true });
    expect((await client.call("prove", { problem: HARD, timeout: 0.1 })).status).toBe("Timeout");
    const deep = `${"~".repeat(3_000_000)}p`;
    expect((await client.call("prove", { problem: deep, memory: 5 })).status).toBe("MemoryOut");
    expect(await nextOther(client)).toMatchObject({ method: "$/progress", params: { id: endless.id } });
    client.cancel(String(endless.id));
    expect((await client.call("prove", { problem: LINEAR })).status).toBe("Theorem");
    client.cancel(endless.id);
    expect((await endless.reply).error?.code).toBe(-32800);
    expect(client.others.splice(0).every(({ method }) => method === "$/progress")).toBe(true);
  });

  test.each([
    ["proof", {}, -32601, "did you mean `prove`"],
    ["constructor", {}, -32601, "unknown method"],
    ["prove", {}, -32602, "needs `problem`"],
    ["prove", ["p"], -32602, "by name"],
    ["prove", { problem: 1 }, -32602, "must be a string"],
    ["prove", { problem: "p", timeout: "1" }, -32602, "`timeout` must be a number"],
    ["prove", { problem: "p", timout: 1 }, -32602, "did you mean `timeout`"],
    ["prove", { problem: "p", logic: "g1" }, -32602, "a finite logic"],
    ["prove", { problem: "p", certificate: "out.cert" }, -32602, "true or false"],
    ["theory/close", { theory: 99 }, -32602, "unknown theory"],
    ["theory/ask", { theory: 1, goal: "p", logic: "g3" }, -32602, "`theory/open` sets it"],
    ["prove", "p", -32600, "`params`"],
  ])("%s with %j is error %i", async (method, params, code, message) => {
    expect((await client.start(method, params).reply).error).toEqual({
      code,
      message: expect.stringContaining(message),
    });
  });

  test("batches, notifications and ids follow JSON-RPC", async () => {
    const request = (id?: unknown, problem = LINEAR) => ({ jsonrpc: "2.0", id, method: "prove", params: { problem } });
    const notification = { jsonrpc: "2.0", method: "unknown" };
    client.send([notification]);
    client.send([request("a"), 7, notification, request(null)]);
    const replies = (await nextOther(client)) as Message[];
    expect(replies.map(({ id, error }) => `${id} ${error?.code}`).sort()).toEqual([
      "a undefined",
      "null -32600",
      "null undefined",
    ]);
    for (const invalid of [[], "text", request({}), { method: "info" }]) {
      client.send(invalid);
      expect(await nextOther(client)).toMatchObject({ id: null, error: { code: -32600 } });
    }
  });
});

test("the protocol's schema names the parameters that the daemon takes", () => {
  expect(schemaFile("protocol"), "run `make schema`").toEqual(currentProtocol());
  const request = (params: object) => schemaFault("protocol.json", { jsonrpc: "2.0", id: 1, method: "prove", params });
  expect([request({ problem: "p", least: true }), request({ problem: "p", timeout: "1" })]).toEqual([
    undefined,
    expect.any(String),
  ]);
});

test("after junk the next request works, and the end of input waits for what is pending", async () => {
  const client = started(["--timeout", "0.3"]);
  client.child.stdin.write("junk\n");
  const pending = client.call("prove", { problem: HARD });
  expect(await client.end()).toBe(0);
  expect((await pending).status).toBe("Timeout");
  expect(client.others).toMatchObject([{ id: null, error: { code: -32700 } }]);
});

test("shutdown replies after the running requests, refuses later ones, and ends the daemon", async () => {
  const client = started();
  const order: unknown[] = [];
  client.onMessage = ({ result, error }) => order.push(error?.code ?? result?.status ?? result);
  client.start("prove", { problem: HARD, timeout: 0.3 });
  client.start("shutdown");
  client.start("prove", { problem: LINEAR });
  expect(await client.exitCode).toBe(0);
  expect(order).toEqual([-32002, "Timeout", null]);
});

test("broken MessagePack gets an error, and the daemon ends after what is pending", async () => {
  const client = started(["--msgpack"]);
  const pending = client.call("prove", { problem: LINEAR });
  client.child.stdin.write(Buffer.from([0xc1]));
  expect([await client.exitCode, client.stderr, (await pending).status]).toEqual([0, "", "Theorem"]);
  expect(client.others).toMatchObject([{ id: null, error: { code: -32700 } }]);
});

test.each([[[]], [["--msgpack"]]])("a client that leaves ends the daemon %j and its endless request", async (flags) => {
  const client = started(flags);
  client.start("prove", { problem: HARD });
  await client.call("info");
  client.child.stdout.destroy();
  expect([await client.end(), client.stderr]).toEqual([0, ""]);
});

test("SIGALRM gives every pending request its reply", async () => {
  const client = started();
  const pending = client.call("prove", { problem: HARD });
  await client.call("info");
  client.child.kill("SIGALRM");
  expect([(await pending).status, await client.exitCode, client.stderr]).toEqual(["Timeout", 1, ""]);
});

test("only files under an allowed folder can be included, and none is written", async () => {
  const folder = scratchFolder({ "open/a.ax": "fof(a, axiom, p).", "open-not/b.ax": "fof(b, axiom, p)." });
  const including = (file: string) => `include('${file}'). fof(g, conjecture, p).`;
  const [closed, open] = [started([], folder), started(["--include-root", "open"], folder)];
  expect((await closed.call("prove", { problem: including("open/a.ax") })).status).toBe("InputError");
  expect((await open.call("prove", { problem: including("a.ax"), certificate: true })).status).toBe("Theorem");
  for (const file of ["../open-not/b.ax", join(folder, "open-not/b.ax")]) {
    expect((await open.call("prove", { problem: including(file) })).status).toBe("InputError");
    expect((await open.call("check", { problem: including(file), certificate: "" })).status).toBe("InputError");
    expect((await open.call("theory/open", { premises: `include('${file}').` })).status).toBe("InputError");
  }
  expect(readdirSync(folder, { recursive: true })).toHaveLength(4);
});

test.for([
  ["python3", "examples/clients/client.py"],
  [process.execPath, "--import=tsx", "examples/clients/client.ts"],
])("the example client for %s works", async ([program, ...args], { skip }) => {
  skip(spawnSync(program, ["--version"]).error !== undefined && !process.env.CI, `there is no ${program}`);
  const stdout = `${LINEAR} : Theorem\np | ~p : CounterSatisfiable\n0.7 -> wet : Theorem\nwet : CounterSatisfiable\n`;
  expect(await start(program, [...args, process.execPath, GDPROVE]).ending).toEqual({ code: 0, stdout, stderr: "" });
});
