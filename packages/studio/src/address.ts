// The fragment of the page's address says what it shows, so that links, reloading and Back all work.
import { EXAMPLES, GIVEN } from "./bundled.js";
import { button, part, toast } from "./dom.js";
import { stemOf } from "./file-names.js";
import { packModel, unpackModel } from "./link.js";
import type { Studio } from "./studio.js";

const GALLERY = "#examples";

export class Address {
  /** The fragment that stands for the model in the editor. */
  private own?: string;

  constructor(private readonly studio: Studio) {
    addEventListener("hashchange", () => this.follow());
    button("back").addEventListener("click", () => (location.hash = this.own ?? ""));
  }

  get hasModel(): boolean {
    return this.own !== undefined;
  }

  /** Puts the model's text into the address, and returns that. */
  hold(): string {
    this.own = `#model=${packModel(this.studio.editor.text)}`;
    if (!part("workspace").hidden) history.replaceState(null, "", this.own);
    return new URL(this.own, location.href).href;
  }

  /** Shows a model that has come from a file. The one before it stays in the history. */
  arrive(): void {
    this.showGallery(false);
    history.pushState(null, "");
    this.hold();
  }

  follow(): void {
    const { hash } = location;
    const wantsGallery = hash === GALLERY || (hash === "" && !GIVEN);
    const isOpen = !wantsGallery && (hash === this.own || this.open(hash));
    if (isOpen) this.own = hash;
    else if (this.studio.runner.phase === "running" && this.studio.runner.outline?.steerable)
      this.studio.drive("pause");
    this.showGallery(!isOpen);
  }

  private open(hash: string): boolean {
    const fields = new URLSearchParams(hash.slice(1));
    const example = EXAMPLES.find(({ name }) => name === fields.get("example"));
    const shared = unpackModel(fields.get("model") ?? "");
    // Only what comes with the page starts by itself.
    if (example) this.studio.open(example.name, example.text, true);
    else if (shared !== undefined) this.studio.open("model", shared, false);
    else if (hash === "" && GIVEN) this.studio.open(stemOf(GIVEN.name), GIVEN.text, false);
    else {
      toast(fields.has("model") ? "This link is damaged or cut short." : "There is no such example.");
      return false;
    }
    return true;
  }

  private showGallery(shown: boolean): void {
    part("gallery").hidden = !shown;
    button("back").hidden = !shown || !this.hasModel;
    for (const id of ["workspace", "title", "actions", "to-gallery"]) part(id).hidden = shown;
  }
}
