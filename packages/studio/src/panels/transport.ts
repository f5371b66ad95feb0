import { button, byId, isPressed, part, setPressed } from "../dom.js";
import type { Runner } from "../runner.js";

/** The buttons that drive a run, its clock, and the choice between its picture and its report. */
export class Transport {
  private page?: string;

  constructor() {
    for (const id of ["show-picture", "show-report"])
      button(id).addEventListener("click", () => this.turnTo(id === "show-report"));
  }

  show({ phase, outline, canContinue, verdict }: Runner): void {
    const steerable = outline?.steerable ?? true;
    const goesOn = phase === "paused" || canContinue;
    const running = phase === "running";
    button("run").textContent = running && steerable ? "Pause" : canContinue ? "Continue" : "Run";
    button("run").disabled = phase === "stopping" || (running && !steerable);
    button("step").disabled = !steerable || !(goesOn || running);
    part("pace").hidden = !steerable;
    const waiting = phase === "paused" && !steerable;
    button("stop").disabled = waiting || phase === "ended" || phase === "broken";
    const words = {
      loading: "Preparing",
      paused: waiting ? "Ready" : "Paused",
      running: "Running",
      stopping: "Stopping",
    };
    part("status").textContent = phase === "ended" || phase === "broken" ? verdict : words[phase];
    part("workspace").dataset.phase = phase;
    part("placeholder").textContent = waiting
      ? `Run starts the ${outline?.study} study.`
      : phase === "broken"
        ? "Mend the model, and it will show here."
        : `${part("status").textContent}${phase === "ended" ? "" : "…"}`;
  }

  showProgress(fraction: number, label?: string): void {
    byId("progress", HTMLProgressElement).value = Number.isFinite(fraction) ? fraction : 0;
    if (label !== undefined) part("clock").textContent = label;
    if (label) part("placeholder").textContent = label;
  }

  /** Without a page, there is no report to turn to. */
  offerReport(page?: string, turnToIt = false): void {
    this.page = page;
    button("show-report").disabled = button("save-results").disabled = page === undefined;
    this.turnTo(turnToIt || (page !== undefined && isPressed(button("show-report"))));
  }

  private turnTo(report: boolean): void {
    setPressed(button("show-picture"), !report);
    setPressed(button("show-report"), report);
    part("view").hidden = report;
    const frame = byId("report", HTMLIFrameElement);
    frame.hidden = !report;
    // A new page in the same frame would add a step to the browser's history.
    if (report && frame.srcdoc !== this.page)
      frame.replaceWith(Object.assign(frame.cloneNode(), { srcdoc: this.page }));
  }
}
