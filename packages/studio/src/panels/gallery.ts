import { peekAtModel } from "@morphogen/core";
import { EXAMPLES, type Example } from "../bundled.js";
import { element, part } from "../dom.js";
import { slotName } from "../editor/reading.js";

function card({ name, title, text, picture }: Example): HTMLElement {
  const study = slotName(peekAtModel(text), ["study"]);
  const cover = picture
    ? element("img", { src: `pictures/${name}.png`, alt: "", loading: "lazy" })
    : element("span", { className: "cover", ariaHidden: "true" }, "∂u/∂t");
  const link = element(
    "a",
    { href: `#example=${encodeURIComponent(name)}` },
    cover,
    element("strong", {}, title),
    element("small", {}, study ? `${name} · ${study}` : name),
  );
  return element("li", {}, link);
}

/** The classic comes first, since it is the one to start with. */
const FIRST = "turing";

export function fillGallery(): void {
  const ordered = EXAMPLES.toSorted((a, b) => Number(b.name === FIRST) - Number(a.name === FIRST));
  part("cards").replaceChildren(...ordered.map(card));
}
