import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/tools.js";
import { openResultFolder } from "../src/services/result-folder.js";

test("a fresh run removes the files of earlier runs, and no others", async () => {
  const path = join(scratchFolder(), "new", "results");
  const first = openResultFolder(path, false);
  await first.write("frames/old.vtu", "old");
  await openResultFolder(path, true).append("series.csv", "t\n");
  writeFileSync(join(path, "notes.txt"), "mine");
  await openResultFolder(path, false).write("summary.json", "{}");
  expect(readdirSync(path).sort()).toEqual([".morphogen", "notes.txt", "summary.json"]);
});

test("a resumed run finds what was written", async () => {
  const path = scratchFolder({ ".DS_Store": "" });
  await openResultFolder(path, false).write("checkpoint.bin", Uint8Array.of(1, 2));
  const again = openResultFolder(path, true);
  expect(await again.read("checkpoint.bin")).toEqual(Uint8Array.of(1, 2));
  expect(await again.read("absent")).toBeUndefined();
});

test.each([false, true])(
  "another folder is refused and left alone, even with a summary.json in it (resume: %s)",
  (resume) => {
    const path = scratchFolder({ "summary.json": "mine" });
    expect(() => openResultFolder(path, resume)).toThrow(/not a result folder/);
    expect(readdirSync(path)).toEqual(["summary.json"]);
    expect(() => openResultFolder(join(path, "summary.json"), resume)).toThrow(
      /a file of that name is in the way/,
    );
  },
);

test("nothing outside the folder is written or removed", async () => {
  const parent = scratchFolder({ "thesis.tex": "mine" });
  const path = join(parent, "results");
  await expect(openResultFolder(path, false).write("../thesis.tex", "")).rejects.toThrow(/leads out/);
  appendFileSync(join(path, ".morphogen"), `../thesis.tex\n${join(parent, "thesis.tex")}\n`);
  openResultFolder(path, false);
  expect(readFileSync(join(parent, "thesis.tex"), "utf8")).toBe("mine");
});

test("a write that fails says why, and leaves no partial file", async () => {
  const path = scratchFolder();
  const folder = openResultFolder(path, false);
  mkdirSync(join(path, "u.png"));
  await expect(folder.write("u.png", "")).rejects.toMatchObject({
    name: "SolveError",
    message: expect.stringMatching(/u\.png.*is a folder/),
  });
  expect(existsSync(join(path, ".morphogen-partial"))).toBe(false);
});
