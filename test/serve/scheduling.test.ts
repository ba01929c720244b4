import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { PassThrough } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import type { Message } from "../../bench/daemon-client.js";
import { Daemon } from "../../src/serve/daemon.js";
import { jsonLines } from "../../src/serve/json-lines.js";
import { LIMITS } from "../../src/serve/limits.js";
import { LongQueue } from "../../src/serve/long-queue.js";
import { Ticket } from "../../src/serve/ticket.js";
import { until } from "../support/command.js";

const SETTINGS = { script: resolve("test/fixtures/serve/scripted-worker.js"), heapMegabytes: 32, includeRoots: [] };

/** A daemon on workers that do as a problem's text says. */
function scripted({ workers = 2, reads = true } = {}) {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const settings = { ...SETTINGS, workers, defaults: {}, version: "0" };
  const daemon = new Daemon(input, output, jsonLines, settings);
  onTestFinished(() => void daemon.abort("User"));
  const replies: Message[] = [];
  const read = () => createInterface(output).on("line", (line) => replies.push(JSON.parse(line)));
  if (reads) read();
  const send = (method: string, params: object, id?: unknown) =>
    input.write(`${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`);
  const replyTo = async (id: unknown) => {
    await until(() => replies.some((reply) => reply.id === id));
    return replies.find((reply) => reply.id === id)!;
  };
  const prove = (id: unknown, problem: string, more = {}) => send("prove", { problem, ...more }, id);
  return { daemon, input, output, replies, read, send, prove, replyTo };
}

test("easy and middling requests are answered while endless ones hold every worker", async () => {
  const { prove, replyTo, replies } = scripted();
  for (let id = 0; id < 2000; id++) prove(id, "Infinity");
  prove("easy", "0");
  expect((await replyTo("easy")).result?.status).toBe("Theorem");
  prove("middling", "40");
  expect((await replyTo("middling")).result?.status).toBe("Theorem");
  expect(replies).toHaveLength(2);
});

test("a request that outlasts its first trials is answered although no worker ever comes free", async () => {
  const { prove, replyTo } = scripted({ workers: 1 });
  prove("endless", "Infinity");
  prove("long", "00000250");
  prove("another", "Infinity");
  expect((await replyTo("long")).result?.status).toBe("Theorem");
});

test.each([
  ["exit", "Error"],
  ["hoard", "MemoryOut"],
])("a worker that dies of %s fails only its own request", async (problem, status) => {
  const { prove, replyTo } = scripted();
  prove("running", "300");
  prove("culprit", problem);
  prove("neighbour", "0");
  expect((await replyTo("culprit")).result?.status).toBe(status);
  prove("later", "0");
  for (const id of ["running", "neighbour", "later"]) expect((await replyTo(id)).result?.status).toBe("Theorem");
});

test("a worker that ignores the stop flag delays no reply, and is replaced", async () => {
  const { prove, replyTo } = scripted();
  prove("deaf", "deaf", { timeout: 0.5 });
  expect((await replyTo("deaf")).result).toMatchObject({ status: "Timeout", logic: "gd" });
  prove("later", "0");
  expect((await replyTo("later")).result?.status).toBe("Theorem");
});

test("a cancel keeps the worker warm", async () => {
  const { prove, send, replyTo } = scripted({ workers: 1 });
  prove(1, "100");
  const before = (await replyTo(1)).result?.stats?.threadId;
  prove(2, "Infinity", { timeout: 0.1 });
  await replyTo(2);
  prove(3, "Infinity");
  send("$/cancelRequest", { id: 3 });
  expect((await replyTo(3)).error?.code).toBe(-32800);
  prove(4, "100");
  expect((await replyTo(4)).result?.stats?.threadId).toBe(before);
});

test("every request gets exactly one reply, whatever is cancelled when", async () => {
  const step = fc.record({
    problem: fc.constantFrom("0", "0", "0", "3", "20", "Infinity"),
    timeout: fc.constantFrom(0, 0.01, 0.2, 0.4),
    cancels: fc.option(fc.nat(299)),
    pauses: fc.boolean(),
  });
  const { daemon, input, prove, send, replies } = scripted();
  for (const [id, { problem, timeout, cancels, pauses }] of fc.sample(step, 300).entries()) {
    prove(id, problem, { timeout });
    if (cancels !== null) send("$/cancelRequest", { id: cancels });
    if (pauses) await new Promise((done) => setTimeout(done, 2));
  }
  input.end();
  await daemon.finished;
  await until(() => replies.length >= 300);
  expect(replies.map(({ id }) => Number(id)).sort((a, b) => a - b)).toEqual([...Array(300).keys()]);
});

test("it stops reading while the client does not, and loses nothing", async () => {
  const { input, output, send, read, replies } = scripted({ reads: false });
  let sent = 0;
  while (!input.writableNeedDrain && sent < 100_000) {
    for (let burst = 0; burst < 100; burst++) send("info", {}, sent++);
    await turn();
  }
  expect(sent).toBeLessThan(100_000);
  expect(output.writableLength).toBeLessThan(9 * 2 ** 20);
  read();
  await until(() => replies.length === sent);
});

test.each([
  [LIMITS.maxWaitingRequests, 8],
  [8, LIMITS.maxWaitingBytes / 8 - 100],
])("past %i waiting requests of %i bytes, the next is refused as busy", (count, bytes) => {
  const queue = new LongQueue({ ...SETTINGS, codec: "json" }, 1);
  const work = { kind: "prove", problem: "Infinity".padEnd(bytes) } as const;
  const job = { work, options: {}, deadline: Infinity, wantsProgress: false };
  const outcomes: object[] = [];
  const tickets = Array.from(
    { length: count + 2 },
    () => new Ticket(job, jsonLines, (outcome) => outcomes.push(outcome)),
  );
  for (const ticket of tickets) queue.add(ticket);
  expect(outcomes).toMatchObject([{ code: -32001 }]);
  for (const ticket of tickets) ticket.endWith({ status: "User" });
  queue.close();
});
