import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { needChromium, scratchFolder } from "../../../test/support/tools.js";
import { framesOf, lattice, piece, wellMixed, write } from "./samples.js";

const [square, line] = [lattice([1, 8], [1, 8]), lattice([1, 8])];
const pieces = (t) => [
  piece(square, "u", "cells", (x, y) => Math.sin(x + y + t)),
  piece(line, "v", "cells", (x) => x * t),
  piece(wellMixed, "w", "points", () => Math.cos(t)),
];
const page = async (frames, options) => (await write("html", frames, options)).text("report.html");

test("the page holds a bounded number of frames, among them the first and the last", async () => {
  const html = await page(framesOf(1000, pieces));
  const times = [...html.matchAll(/data-time="([^"]+)"/g)].map(([, t]) => Number(t));
  expect(times.length).toBeGreaterThan(32);
  expect(times.length).toBeLessThanOrEqual(65);
  expect([times[0], times.at(-1)]).toEqual([0, 99.9]);
  expect(html).not.toMatch(/(src|href)="(?!data:)/);
});

test("a run that was killed and restarted ends with the same page", async () => {
  const frames = framesOf(150, pieces);
  const folder = await write("html", frames.slice(0, 140), { finish: false });
  await folder.append(".history/html-film.jsonl", '{"index":140,"t":1');
  const earlierTimes = frames.slice(0, 100).map(({ t }) => t);
  expect(await page(frames.slice(100), { folder, earlierTimes })).toBe(await page(frames));
});

test("titles, names and messages stay text", async () => {
  const text = `</pre></title><img src=x onerror="alert(1)">`;
  const axis = { label: text };
  const html = await page(
    framesOf(2, () => [piece(square, text, "cells", (x) => x)]),
    {
      summary: {
        title: text,
        error: text,
        warnings: [text],
        reports: { [text]: 1 },
        choices: { [text]: text },
        results: { [text]: [text] },
      },
      series: {
        name: "series",
        title: text,
        columns: ["t", text],
        rows: [
          [0, 1],
          [1, 2],
        ],
      },
      tables: [{ name: text, title: text, columns: [text], rows: Array(300).fill([text]) }],
      plots: [
        { name: text, title: text, x: axis, y: axis, curves: Array(2).fill({ label: text, x: [0], y: [0] }) },
      ],
      modelText: text,
    },
  );
  expect(html).not.toContain("<img");
  expect(html).toContain("&#60;img src=x");
});

test("a steady state is shown without a time", async () => {
  const html = await page(framesOf(1, pieces), {
    summary: { stats: { unknowns: 8, steps: 0, rejectedSteps: 0, seconds: 1 } },
  });
  expect(html).toContain(">u</text>");
  expect(html).toContain("<th>w</th><td>1</td>");
  expect(html).not.toContain("t = ");
});

test("a run that failed before its first frame says why", async () => {
  const html = await page([], { summary: { status: "failed", error: "u is not finite at t = 0" } });
  expect(html).toContain("Failed");
  expect(html).toContain("u is not finite at t = 0");
});

test("in a browser, the slider shows the chosen time", async (context) => {
  needChromium(context);
  const drag = `<script>const input = document.querySelector("input"); input.value = 2; input.dispatchEvent(new Event("input"));</script>`;
  const folder = scratchFolder({ "report.html": (await page(framesOf(5, pieces))) + drag });
  const flags = ["--headless", "--no-sandbox", `--user-data-dir=${join(folder, "profile")}`, "--dump-dom"];
  const dom = execFileSync("chromium", [...flags, join(folder, "report.html")], {
    encoding: "utf8",
    stdio: "pipe",
  });
  expect([...dom.matchAll(/data-time="([^"]+)">/g)].map(([, t]) => t)).toEqual(["0.2"]);
  expect(dom).toContain("<output>t = 0.2</output>");
});
