import type { FreeParameter, Json, KeyPath, Summary } from "@morphogen/core";
import { startingFiles } from "./bundled.js";
import { Display } from "./display.js";
import { byId, debounced, download, part, toast } from "./dom.js";
import { Editor } from "./editor/editor.js";
import type { Schema } from "./editor/schema.js";
import { setKey } from "./editor/set-key.js";
import type { Dab, News, Outline } from "./messages.js";
import { Notices } from "./panels/notices.js";
import { SchemeMenus } from "./panels/scheme-menus.js";
import { Sliders } from "./panels/sliders.js";
import { Transport } from "./panels/transport.js";
import { hasMissed, Runner } from "./runner.js";

const TYPING_MILLISECONDS = 500;
const SLIDING_MILLISECONDS = 150;

/** One model: its text, its run, and the panels that show them. */
export class Studio {
  /** What saved files are called. */
  name = "model";
  readonly files = startingFiles();
  readonly editor: Editor;
  readonly display = new Display((dab) => this.paint(dab));
  private readonly transport = new Transport();
  private readonly notices = new Notices((fault) => this.editor.goTo(fault));
  private readonly sliders = new Sliders((parameter, value) => this.setParameter(parameter, value));
  private readonly menus = new SchemeMenus((key, name) => this.edit(key, name) && this.load());
  readonly runner: Runner = new Runner(
    (news) => this.hear(news),
    () => this.transport.show(this.runner),
  );
  private readonly afterTyping = debounced(TYPING_MILLISECONDS, () => this.load());
  private readonly afterSliding = debounced(SLIDING_MILLISECONDS, () => this.load());
  private readonly dispersing = debounced(SLIDING_MILLISECONDS, () => this.disperse());
  /** The text has changed in a way that the run knows nothing of. */
  private outdated = false;

  constructor(private readonly onEdit: () => void) {
    this.editor = new Editor(part("editor"), () => {
      this.outdated = true;
      this.afterTyping.soon();
      onEdit();
    });
  }

  open(name: string, text: string, running: boolean): void {
    [this.name, this.editor.text] = [name, text];
    Object.assign(this.runner, { eager: running, outline: undefined });
    this.showTitle();
    this.sliders.show([], text);
    this.display.clear();
    this.load();
  }

  /** Starts the model from its beginning, or goes on from the end of the last run. */
  load(onward = false): void {
    const { runner, editor } = this;
    this.afterTyping.cancel();
    this.afterSliding.cancel();
    this.outdated = false;
    this.notices.clear();
    editor.mark();
    this.menus.show(editor.text);
    this.transport.offerReport();
    if (!onward) {
      this.display.restart();
      this.transport.showProgress(0, "");
    }
    runner.load(editor.text, this.files, onward);
    if (!editor.schema) runner.send({ kind: "schema" });
    this.sendPace();
  }

  drive(kind: "run" | "pause" | "step"): void {
    const { runner } = this;
    const isOver = runner.phase === "ended" || runner.phase === "broken";
    runner.eager = kind === "run";
    if (kind !== "pause" && (isOver || this.outdated)) this.load(runner.canContinue && !this.outdated);
    runner.drive(kind);
  }

  sendPace(): void {
    this.runner.send({ kind: "pace", seconds: Number(byId("speed", HTMLSelectElement).value) });
  }

  private edit(key: KeyPath, value: Json): boolean {
    const text = setKey(this.editor.text, key, value);
    if (text === undefined)
      toast(`Set ${key.join(".")} in the text: it has a fault, or the key lies behind an alias.`);
    else this.editor.text = text;
    this.onEdit();
    return text !== undefined;
  }

  /** Whether there is a run to act on. One that has reached its end goes on. */
  private rouse(): boolean {
    this.notices.refuse();
    if (this.outdated) return false;
    if (this.runner.canContinue) this.drive("run");
    return this.runner.phase === "paused" || this.runner.phase === "running";
  }

  private setParameter({ name, key, live }: FreeParameter, value: number): void {
    if (!this.edit(key, value)) return;
    if (live && this.runner.outline?.steerable && this.rouse()) {
      this.runner.send({ kind: "parameter", name, value });
      return this.dispersing.soon();
    }
    this.outdated = true;
    this.afterSliding.soon();
  }

  private paint(dab: Dab): void {
    if (this.rouse()) this.runner.send({ kind: "paint", dab });
    else toast("There is no run to paint into. Press Run or Reset.");
  }

  private disperse(): void {
    const { outline } = this.runner;
    const { levels, plots } = this.display;
    if (!outline?.mayFormPatterns || !levels) return plots.showDispersion(undefined, false);
    const own = Object.entries(levels).filter(([name]) => outline.species.includes(name));
    this.runner.send({ kind: "disperse", text: this.editor.text, levels: Object.fromEntries(own) });
  }

  private showTitle(title = this.name): void {
    part("title").textContent = title;
    document.title = `${title} · Morphogen Studio`;
  }

  private showOutline(outline: Outline): void {
    this.showTitle(outline.title);
    this.menus.show(this.editor.text, outline);
    this.display.stage.paintable = outline.paintable ? outline.species : [];
    this.display.plots.live = outline.steerable;
    // While a run goes on from an earlier one, a slider may have moved further than this outline knows.
    if (!this.display.levels && !this.outdated) this.sliders.show(outline.parameters, this.editor.text);
    // One steady state soon follows another, and an empty stage between them would flicker.
    if (!outline.steerable && !(outline.study === "steady" && this.runner.eager)) this.display.clear();
  }

  private showEnd(summary: Summary, report: string): void {
    const { outline, verdict } = this.runner;
    if (summary.error && verdict !== "Stopped")
      this.notices.add(hasMissed(summary) ? "warning" : "error", summary.error);
    if (verdict === "Finished") this.transport.showProgress(1);
    this.transport.offerReport(report, !outline?.steerable && outline?.study !== "steady");
  }

  private hear(news: News): void {
    const { editor, display, notices } = this;
    switch (news.kind) {
      case "outline":
        return this.showOutline(news.outline);
      case "frame": {
        const isFirst = !display.levels;
        void display.show(news).then(() => this.runner.send({ kind: "drawn" }));
        return isFirst ? this.disperse() : undefined;
      }
      case "progress":
        return this.transport.showProgress(
          news.fraction,
          this.runner.outline?.steerable ? undefined : news.label,
        );
      case "info":
      case "warning":
        return void notices.add(news.kind, news.message);
      case "refusal":
        return notices.refuse(news.message);
      case "fault":
        if (!this.outdated) editor.mark(news.fault);
        return notices.addFault(news.fault);
      case "done":
        return this.showEnd(news.summary, news.report);
      case "dispersion":
        return display.plots.showDispersion(news.plot, news.turing);
      case "schema":
        if (!editor.schema) this.menus.offer((editor.schema = news.schema as Schema));
        return this.menus.show(editor.text, this.runner.outline);
      case "archive":
        return download(`${this.name}.zip`, new Blob([news.zip.slice()], { type: "application/zip" }));
    }
  }
}
