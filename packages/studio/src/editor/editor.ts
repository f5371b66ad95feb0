import {
  autocompletion,
  closeBrackets,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { Fault } from "../messages.js";
import type { Schema } from "./schema.js";
import { suggest } from "./suggestions.js";
import { theme } from "./theme.js";

/** Marks a change that the page made, and so knows of. */
const byPage = Annotation.define<true>();

export class Editor {
  schema?: Schema;
  private readonly view: EditorView;

  constructor(host: HTMLElement, onTyping: () => void) {
    // In a shadow root CodeMirror's styles need no <style> element, which the page's policy would block.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({
      root,
      parent: root,
      extensions: [
        lineNumbers(),
        highlightActiveLine(),
        history(),
        bracketMatching(),
        closeBrackets(),
        yaml(),
        autocompletion({ override: [(context) => this.complete(context)], icons: false }),
        // Mod-Enter is the page's key for Run, and Tab moves the focus on.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        theme,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Model file" }),
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((change) => change.docChanged && !change.annotation(byPage))) onTyping();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Changes only what differs, which keeps the cursor and the scrolling. It can be undone. */
  set text(text: string) {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let [start, tail] = [0, 0];
    while (start < shorter && old[start] === text[start]) start++;
    while (start + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const changes = { from: start, to: old.length - tail, insert: text.slice(start, text.length - tail) };
    this.view.dispatch({ changes, annotations: byPage.of(true) });
  }

  mark(fault?: Fault): void {
    const range = fault && this.rangeOf(fault);
    const marks = range ? [{ ...range, severity: "error" as const, message: fault.message }] : [];
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  goTo(fault: Fault): void {
    this.view.dispatch({ selection: { anchor: this.rangeOf(fault)?.from ?? 0 }, scrollIntoView: true });
    this.view.focus();
  }

  private rangeOf({ line, column = 1 }: Fault): { from: number; to: number } | undefined {
    if (line === undefined) return undefined;
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    const start = Math.min(from + column - 1, to);
    const word = /^(?:[\p{L}\p{N}_.]+|.?)/u.exec(doc.sliceString(start, to))?.[0] ?? "";
    return { from: start, to: start + word.length };
  }

  private complete({ pos, explicit }: CompletionContext): CompletionResult | null {
    const found = this.schema && suggest(this.schema, this.text, pos);
    if (!found || (found.from === pos && !explicit)) return null;
    const options = found.offers.map(({ name, description }) => ({
      label: name,
      detail: description?.replaceAll("`", ""),
      apply: found.areKeys ? `${name}: ` : name,
    }));
    return { from: found.from, options };
  }
}
