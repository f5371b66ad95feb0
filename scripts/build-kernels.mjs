// Compiles packages/NAME/kernels/MODULE.ts (AssemblyScript) to packages/NAME/src/kernels/MODULE.generated.ts.
// The bytes are embedded as text, so that they survive any bundler and need no file access.
// Files in subfolders of kernels/ are parts that those modules import.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="],
  ...["--importMemory", "--noExportMemory", "--initialMemory", "1", "--maximumMemory", "65536"],
];
const DATA_SECTION = 11;

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Hashes a source together with everything that it imports. */
function hashSources(source, hash, seen = new Set()) {
  if (seen.has(source)) return hash;
  seen.add(source);
  const text = readFileSync(source, "utf8");
  hash.update(text);
  for (const [, path] of text.matchAll(/from "(\.[^"]+)"/g)) {
    hashSources(join(dirname(source), `${path}.ts`), hash, seen);
  }
  return hash;
}

function hasStaticData(bytes) {
  for (let at = 8; at < bytes.length;) {
    if (bytes[at++] === DATA_SECTION) return true;
    let size = 0;
    let shift = 0;
    do {
      size |= (bytes[at] & 0x7f) << shift;
      shift += 7;
    } while (bytes[at++] & 0x80);
    at += size;
  }
  return false;
}

async function compile(source) {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes;
  const { error, stderr } = await asc.main([source, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm")) bytes = contents;
    },
  });
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
  if (hasStaticData(bytes)) {
    throw new Error(`${source} has static data, which would overwrite the arena. Avoid arrays and Math.`);
  }
  return bytes;
}

async function build(source, target) {
  const stamp = `// ${hashSources(source, createHash("sha256").update(FLAGS.join())).digest("hex")}`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(stamp)) return;
  const encoded = Buffer.from(await compile(source)).toString("base64");
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, `${stamp}\nexport const encoded: string = "${encoded}";\n`);
}

for (const name of readdirSync("packages")) {
  const folder = join("packages", name, "kernels");
  if (!existsSync(folder)) continue;
  for (const file of readdirSync(folder).filter((entry) => entry.endsWith(".ts"))) {
    const target = join("packages", name, "src", "kernels", `${basename(file, ".ts")}.generated.ts`);
    await build(join(folder, file), target).catch((error) => {
      console.error(error.message);
      process.exitCode = 1;
    });
  }
}
