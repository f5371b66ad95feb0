import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { hostname } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../test/support/tools.js";
import { run } from "../src/library.js";
import { withResultFolder } from "../src/services/result-folder.js";

/** The disk takes this many more writes. The one that finds it full leaves half of its contents. */
const disk = { room: Infinity };
beforeEach(() => {
  disk.room = Infinity;
  // Node appends through this function too.
  const write = fs.writeFileSync;
  const limited = vi.spyOn(fs, "writeFileSync").mockImplementation((path, contents, options) => {
    if (disk.room-- > 0) return write(path, contents, options);
    write(path, contents.slice(0, contents.length >> 1), options);
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();
  return () => {
    limited.mockRestore();
    syncBuiltinESMExports();
  };
});

const using = (path, resume, work) => withResultFolder(path, resume, async (open) => work(await open()));
const writing = (path, name, contents, resume = false) =>
  using(path, resume, (folder) => folder.write(name, contents));
const contentsOf = (path) =>
  Object.fromEntries(
    fs
      .readdirSync(path, { recursive: true })
      .filter((name) => fs.statSync(join(path, name)).isFile() && !name.startsWith("unfinished-"))
      .map((name) => [name, fs.readFileSync(join(path, name), "latin1")]),
  );
const decay = (rate) => ({
  domain: { type: "box", x: [0, 1], cells: [4] },
  species: { u: { initial: 1, reaction: `-${rate}*u` } },
  time: { end: 1, step: 0.5 },
  report: { mass: "integral(u)" },
  output: { every: 1, formats: ["vtu"] },
});

test("a fresh run removes the files of earlier runs, and no others", async () => {
  const path = join(scratchFolder(), "new", "results");
  await writing(path, "frames/old.vtu", "old");
  await using(path, true, (folder) => folder.append("series.csv", "t\n"));
  fs.writeFileSync(join(path, "notes.txt"), "mine");
  await writing(path, "summary.json", "{}");
  expect(fs.readdirSync(path).sort()).toEqual([".morphogen", "notes.txt", "summary.json"]);
});

test("a resumed run finds what was written", async () => {
  const path = scratchFolder({ ".DS_Store": "" });
  await writing(path, "checkpoint.bin", Uint8Array.of(1, 2));
  expect(await using(path, true, (again) => again.read("checkpoint.bin"))).toEqual(Uint8Array.of(1, 2));
  expect(await using(path, true, (again) => again.read("absent"))).toBeUndefined();
});

test.each([false, true])(
  "another folder is refused and left alone, even with a summary.json in it (resume: %s)",
  async (resume) => {
    const path = scratchFolder({ "summary.json": "mine" });
    await expect(writing(path, "a", "", resume)).rejects.toThrow(/not a result folder/);
    expect(fs.readdirSync(path)).toEqual(["summary.json"]);
    await expect(writing(join(path, "summary.json"), "a", "", resume)).rejects.toThrow(
      /a file of that name is in the way/,
    );
  },
);

test.runIf(process.platform === "linux")("a folder that cannot be made is refused", async () => {
  await expect(writing("/proc/results/run", "a", "")).rejects.toThrow(/Cannot write results to/);
});

test("nothing outside the folder is written or removed", async () => {
  const parent = scratchFolder({ "thesis.tex": "mine" });
  const path = join(parent, "results");
  await expect(writing(path, "../thesis.tex", "")).rejects.toThrow(/leads out/);
  fs.appendFileSync(join(path, ".morphogen"), `../thesis.tex\n${join(parent, "thesis.tex")}\n`);
  await writing(path, "a", "");
  expect(fs.readFileSync(join(parent, "thesis.tex"), "utf8")).toBe("mine");
});

test("a write that fails says why, and leaves no partial file", async () => {
  const path = scratchFolder();
  await writing(path, "a", "");
  fs.mkdirSync(join(path, "u.png"));
  await expect(writing(path, "u.png", "")).rejects.toMatchObject({
    name: "SolveError",
    message: expect.stringMatching(/u\.png.*is a folder/),
  });
  expect(fs.readdirSync(path).sort()).toEqual([".morphogen", "a", "u.png"]);
});

test("whenever the disk fills, the earlier results stay whole, and a run with a checkpoint can go on", async () => {
  const out = scratchFolder();
  await run(decay(1), { out, threads: 1 });
  const earlier = contentsOf(out);
  let [room, unfinished] = [0];
  for (; ; room++) {
    disk.room = room;
    const { message } = await run(decay(2), { out, threads: 1 }).catch((error) => error);
    if (!message) break;
    expect(message).toMatch(/the disk is full/);
    expect(contentsOf(out)).toEqual(earlier);
    unfinished = /--resume --out "(.*)"/.exec(message)?.[1] ?? unfinished;
  }
  expect(room).toBeGreaterThan(15);
  disk.room = Infinity;
  await run(decay(2), { out: unfinished, resume: true, threads: 1 });
  expect(contentsOf(unfinished)["series.csv"]).toBe(contentsOf(out)["series.csv"]);
  expect(contentsOf(out)["series.csv"]).not.toBe(earlier["series.csv"]);
});

test("a full disk leaves no half line in a table", async () => {
  const path = scratchFolder();
  const appending = using(path, false, async (folder) => {
    await folder.append("series.csv", "0,1\n");
    disk.room = 0;
    await folder.append("series.csv", "1,0.3678\n");
  });
  await expect(appending).rejects.toThrow(/disk is full. What was written before is kept/);
  expect(contentsOf(path)["series.csv"]).toBe("0,1\n");
});

test("results outlive a run that is killed, and then one that is refused", async () => {
  const [path, killed] = [scratchFolder(), scratchFolder()];
  await writing(path, "summary.json", "first");
  const earlier = contentsOf(path);
  await using(path, false, async (folder) => {
    await folder.write("series.csv", "second");
    fs.cpSync(path, killed, { recursive: true });
  });
  await expect(using(killed, false, () => Promise.reject(new Error("refused")))).rejects.toThrow("refused");
  expect(contentsOf(killed)).toEqual(earlier);
});

test("a second run into the same folder is refused, and the first goes on", async () => {
  const path = scratchFolder();
  await using(path, false, async (folder) => {
    await folder.write("a", "first");
    for (const resume of [false, true])
      await expect(writing(path, "a", "second", resume)).rejects.toThrow(
        /Another run \(process \d+ on .* is writing/,
      );
    await folder.write("b", "first");
  });
  expect(contentsOf(path)).toMatchObject({ a: "first", b: "first" });
});

test("the lock of another machine holds until it has long been untouched", async () => {
  const path = scratchFolder({ ".morphogen-lock": `1\nnot-${hostname()}\ntoken` });
  await expect(writing(path, "a", "")).rejects.toThrow(/If that run has ended, remove/);
  fs.utimesSync(join(path, ".morphogen-lock"), 1, 1);
  await writing(path, "a", "");
  expect(fs.readdirSync(path).sort()).toEqual([".morphogen", "a"]);
});

test("a run that has lost its lock stops, and leaves the other's files alone", async () => {
  const path = scratchFolder();
  const ousted = using(path, false, async (folder) => {
    fs.rmSync(join(path, ".morphogen-lock"));
    await writing(path, "a", "second");
    await folder.write("a", "first");
  });
  await expect(ousted).rejects.toThrow(/another run has taken it over/);
  expect(contentsOf(path).a).toBe("second");
});

test.each([
  ["", /holds other files/],
  ["notes.txt/results", /Cannot write results/],
])("a folder that cannot be used (%j) is refused before any work", async (below, message) => {
  const path = scratchFolder();
  fs.writeFileSync(join(path, "notes.txt"), "mine");
  const work = vi.fn();
  await expect(withResultFolder(join(path, below), false, work)).rejects.toThrow(message);
  expect(work).not.toHaveBeenCalled();
});
