// Files and links, into the page and out of it.
import { decodeText, formatError, namedFiles, peekAtModel } from "@morphogen/core";
import type { Address } from "./address.js";
import { EXAMPLES } from "./bundled.js";
import { button, byId, download, part, toast } from "./dom.js";
import { adopt, isModelFile } from "./drops.js";
import { fileName, stemOf } from "./file-names.js";
import type { Studio } from "./studio.js";

/** What a mesh or data file is tried with, while no model is open. */
const STARTER = "turing";

async function takeFiles(studio: Studio, address: Address, files: readonly File[]): Promise<void> {
  const model = files.find(({ name }) => isModelFile(name));
  const others = files.filter((file) => file !== model);
  const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  for (const file of others) {
    // It takes the place of any earlier file of that name, whatever its folder.
    for (const path of studio.files.keys()) if (fileName(path) === file.name) studio.files.delete(path);
    studio.files.set(file.name, await bytesOf(file));
  }
  if (model) studio.open(stemOf(model.name), decodeText(await bytesOf(model), model.name), false);
  else {
    let text = address.hasModel
      ? studio.editor.text
      : (EXAMPLES.find(({ name }) => name === STARTER)?.text ?? "");
    const remarks = others.map(({ name }) => {
      const adoption = adopt(text, name, studio.display.stage.chosen?.name);
      text = adoption.text ?? text;
      return adoption.remark;
    });
    studio.open(studio.name, text, studio.runner.eager);
    toast(remarks.join(" "));
  }
  address.arrive();
}

function acceptFiles(take: (files: readonly File[]) => void): void {
  const picker = byId("picker", HTMLInputElement);
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  button("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    take([...(picker.files ?? [])]);
    picker.value = "";
  });
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    part("drop-hint").hidden = false;
  });
  part("drop-hint").addEventListener("dragleave", () => (part("drop-hint").hidden = true));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    part("drop-hint").hidden = true;
    take([...(event.dataTransfer?.files ?? [])]);
  });
}

async function share(studio: Studio, address: Address): Promise<void> {
  const link = address.hold();
  const files = namedFiles(peekAtModel(studio.editor.text)).map(({ file }) => file);
  const caveat = files.length > 0 ? ` It does not hold ${files.join(" or ")}.` : "";
  try {
    await navigator.clipboard.writeText(link);
    toast(`The link is copied.${caveat}`);
  } catch {
    toast(`Copy the link from the address bar.${caveat}`);
  }
}

export function connectFilesAndLinks(studio: Studio, address: Address): void {
  acceptFiles((files) => {
    if (files.length > 0)
      takeFiles(studio, address, files).catch((error: unknown) => toast(formatError(error)));
  });
  const saving = {
    "save-model": () =>
      download(`${studio.name}.yaml`, new Blob([studio.editor.text], { type: "text/yaml" })),
    "save-picture": () => {
      if (!studio.display.stage.chosen) return toast("There is no picture yet.");
      studio.display.stage.canvas.toBlob((picture) => picture && download(`${studio.name}.png`, picture));
    },
    "save-results": () => studio.runner.send({ kind: "archive" }),
  };
  for (const [id, save] of Object.entries(saving)) {
    button(id).addEventListener("click", () => {
      part("save-menu").hidePopover();
      save();
    });
  }
  button("share").addEventListener("click", () => void share(studio, address));
}
