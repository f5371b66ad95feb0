import { Address } from "./address.js";
import { button, debounced, part } from "./dom.js";
import { connectFilesAndLinks } from "./exchange.js";
import { fillGallery } from "./panels/gallery.js";
import { Studio } from "./studio.js";

/** Browsers limit how often a page may rewrite its address. */
const ADDRESS_MILLISECONDS = 400;

const holding = debounced(ADDRESS_MILLISECONDS, () => void address.hold());
const studio: Studio = new Studio(() => holding.soon());
const address: Address = new Address(studio);

const controls = {
  run: () => studio.drive(studio.runner.phase === "running" ? "pause" : "run"),
  step: () => studio.drive("step"),
  stop: () => studio.runner.stop(),
  reset() {
    studio.runner.eager = false;
    studio.load();
  },
};
for (const [id, act] of Object.entries(controls)) button(id).addEventListener("click", act);
part("speed").addEventListener("change", () => studio.sendPace());

addEventListener("keydown", (event) => {
  if (part("workspace").hidden || !(event.ctrlKey || event.metaKey)) return;
  const id = { Enter: event.shiftKey ? "reset" : "run", ".": "stop", s: "save-model" }[event.key];
  if (!id) return;
  event.preventDefault();
  button(id).click();
});

fillGallery();
connectFilesAndLinks(studio, address);
address.follow();
