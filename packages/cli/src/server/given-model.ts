import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { decodeText, namedFiles, peekAtModel } from "@morphogen/core";
import { nodeFiles } from "../services/files.js";

/** The page holds each file as text, and a string has its limits. */
const MOST_BYTES = 200e6;

/** Gives nothing for a file that cannot be had. The page then asks for it, at the line that names it. */
async function encoded(path: string): Promise<string | undefined> {
  try {
    const entry = await stat(path);
    if (!entry.isFile() || entry.size > MOST_BYTES) return undefined;
    return Buffer.from(await nodeFiles.read(path)).toString("base64");
  } catch {
    return undefined;
  }
}

/** A model and the files that it names, as an element of data for the page. The model need not be sound. */
export async function givenModel(path: string): Promise<string> {
  const text = decodeText(await nodeFiles.read(path), path);
  const files = await Promise.all(
    namedFiles(peekAtModel(text)).map(
      async ({ file }) => [file, await encoded(nodeFiles.resolve(file, path))] as const,
    ),
  );
  const json = JSON.stringify({ name: basename(path), text, files: Object.fromEntries(files) });
  return `<script type="application/json" id="given">${json.replaceAll("<", "\\u003c")}</script>`;
}
