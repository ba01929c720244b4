import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { reportPage } from "../../src/report/page.js";
import { cactusSvg } from "../../src/report/plots.js";
import { compare, readRuns } from "../../src/report/runs.js";
import { ODD_NAMES, resultsFiles, resultsText, type Entry } from "./sample.js";

const onPath = (name: string) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
const executablePath =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);

test("the report page draws, sorts and filters in Chromium, and runs no problem's name", async ({ skip }) => {
  if (!executablePath && !process.env.CI) {
    process.stderr.write("SKIPPED the browser test: there is no Chromium on the PATH or in $CHROMIUM\n");
    skip();
  }
  expect(executablePath, "CI needs Chromium").toBeDefined();
  const many = Array.from({ length: 1100 }, (_, n): Entry => [`chain-${n}`, "Theorem", n / 100]);
  const files = resultsFiles({
    "<i>old.jsonl": resultsText([...many, ...ODD_NAMES.map((name): Entry => [name, "Theorem", 1, { reason: name }])]),
    "new.jsonl": resultsText([...many, ...ODD_NAMES.map((name): Entry => [name, "CounterSatisfiable", 2])]),
  });
  const runs = readRuns(files);
  const [html, svg] = [`${files[1]}.html`, `${files[1]}.svg`];
  writeFileSync(html, reportPage(compare(runs)));
  writeFileSync(svg, cactusSvg(compare(runs)));

  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [complaints, requests]: string[][] = [[], []];
  page
    .on("console", (message) => complaints.push(message.text()))
    .on("pageerror", ({ message }) => complaints.push(message));
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(html).href);

  expect(await page.title()).toBe("gdprove report: <i>old, new");
  expect(await page.locator("img, i").count()).toBe(0);
  expect(await page.locator("script").count()).toBe(1);
  expect((await page.locator("#disagreements td:first-child").allTextContents()).sort()).toEqual(ODD_NAMES.toSorted());
  expect(await page.locator('#cactus [aria-label="line"] path').count()).toBe(3);
  expect((await page.locator("#cactus svg").boundingBox())?.width).toBeGreaterThan(400);
  const tips = await page.locator(".scatter circle title").allTextContents();
  expect(tips).toHaveLength(1104);
  expect(tips).toContain(`${ODD_NAMES[0]}: Theorem 1 s, CounterSatisfiable 2 s`);

  const names = page.locator("#problems tbody td:first-child");
  expect(await names.count()).toBe(1000);
  const seconds = page.locator("#problems th").nth(3);
  await seconds.click();
  expect(await names.first().textContent()).toBe("chain-0");
  await seconds.click();
  expect(await names.first().textContent()).toBe("chain-1099");
  await page.click("#problems-more");
  expect(await names.count()).toBe(1104);
  await page.fill("#problems-filter", "b;c");
  expect(await names.allTextContents()).toEqual(["a b;c"]);
  expect(complaints).toEqual([]);
  expect(requests).toEqual([pathToFileURL(html).href]);

  const long = "a_long_name".repeat(15);
  const wide = resultsText([
    [`${long}/${long}-1`, "Theorem", 9],
    ["p", "Theorem", 9.9],
  ]);
  writeFileSync(html, reportPage(compare(readRuns(resultsFiles({ [`${long}1`]: wide, [`${long}2`]: wide })))));
  await page.reload();
  expect(
    await page.evaluate(
      '[...document.querySelectorAll("html, .scroll")].filter((box) => box.scrollWidth > box.clientWidth).length',
    ),
  ).toBe(0);
  const [picture, frame] = await Promise.all(
    ["svg", '[aria-label="frame"]'].map((part) => page.locator(`#cactus ${part}`).boundingBox()),
  );
  const legend = await page.locator('[aria-description="legend"]').all();
  expect(legend).toHaveLength(3);
  for (const box of await Promise.all(legend.map((line) => line.boundingBox()))) {
    expect(box.y).toBeGreaterThan(frame.y + frame.height);
    expect(box.y + box.height).toBeLessThanOrEqual(picture.y + picture.height);
  }

  await page.goto(pathToFileURL(svg).href);
  expect(await page.locator("parsererror").count()).toBe(0);
  expect(await page.locator('[aria-label="line"] path').count()).toBe(3);
});
