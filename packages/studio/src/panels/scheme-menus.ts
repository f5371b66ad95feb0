import { type KeyPath, peekAtModel } from "@morphogen/core";
import { byId, element } from "../dom.js";
import { slotName, valueAt } from "../editor/reading.js";
import { type Schema, wordsAt } from "../editor/schema.js";
import type { Outline } from "../messages.js";

const MENUS = [
  { id: "discretisation", key: ["discretisation"] },
  { id: "integrator", key: ["time", "integrator"] },
] as const;

/** The menus of discretisations and integrators, which show what the text says. */
export class SchemeMenus {
  constructor(choose: (key: KeyPath, name: string | null) => void) {
    for (const { id, key } of MENUS) {
      const menu = byId(id, HTMLSelectElement);
      menu.addEventListener("change", () => choose(key, menu.value || null));
    }
  }

  offer(schema: Schema): void {
    for (const { id, key } of MENUS) {
      const options = wordsAt(schema, key).map(({ name, description = "" }) =>
        element("option", { value: name, title: description }, name),
      );
      byId(id, HTMLSelectElement).append(...options);
    }
  }

  show(text: string, outline?: Outline): void {
    const data = peekAtModel(text);
    for (const { id, key } of MENUS) {
      const menu = byId(id, HTMLSelectElement);
      const [named, used] = [slotName(data, key), outline?.[id]];
      menu.value = named ?? "";
      menu.disabled = valueAt(data, key.slice(0, -1)) === undefined;
      menu.options[0].textContent = !named && used && used !== "auto" ? `default (${used})` : "default";
    }
  }
}
