import { element, part } from "../dom.js";
import type { Fault } from "../messages.js";

/** What a run has to say, below the editor. */
export class Notices {
  private refusal?: HTMLElement;

  constructor(private readonly goTo: (fault: Fault) => void) {}

  clear(): void {
    part("notices").replaceChildren();
  }

  add(tone: "info" | "warning" | "error", message: string): HTMLElement {
    const notice = element("p", { className: tone, role: tone === "error" ? "alert" : null }, message);
    // What is wrong comes first.
    if (tone === "info") part("notices").append(notice);
    else part("notices").prepend(notice);
    return notice;
  }

  addFault(fault: Fault): void {
    const notice = this.add("error", fault.message);
    if (fault.line === undefined) return;
    const link = element("button", { type: "button", className: "link" }, `Line ${fault.line}`);
    link.addEventListener("click", () => this.goTo(fault));
    notice.prepend(link, " ");
  }

  /** It stands until the next change is tried. */
  refuse(message?: string): void {
    this.refusal?.remove();
    this.refusal = message ? this.add("error", `${message} The run is left as it was.`) : undefined;
  }
}
