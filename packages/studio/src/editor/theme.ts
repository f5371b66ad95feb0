import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const highlighting = HighlightStyle.define([
  { tag: [tags.propertyName, tags.definition(tags.propertyName)], color: "var(--accent)" },
  { tag: tags.comment, color: "var(--quiet)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--good)" },
  { tag: [tags.separator, tags.brace, tags.squareBracket, tags.punctuation], color: "var(--quiet)" },
]);

const layout = EditorView.theme({
  "&": { height: "100%", fontSize: "12.5px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--code)", lineHeight: "1.65" },
  ".cm-content": { padding: "10px 10px 10px 0" },
  // The rest of a long line is indented, so that it cannot be taken for a key.
  ".cm-line": { paddingLeft: "calc(6px + 4ch)", textIndent: "-4ch" },
  ".cm-gutters": { background: "transparent", border: "none", color: "var(--quiet)", paddingLeft: "6px" },
  ".cm-activeLine": { background: "transparent" },
  "&.cm-focused .cm-activeLine": { background: "#0a66a50d" },
  ".cm-lintRange-error": { backgroundColor: "#b3261e1c" },
  ".cm-tooltip": {
    border: "1px solid var(--line)",
    borderRadius: "6px",
    background: "var(--paper)",
    boxShadow: "var(--shadow)",
    maxWidth: "420px",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    fontFamily: "var(--code)",
    maxWidth: "410px",
    maxHeight: "16em",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 8px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--tint)", color: "inherit" },
  ".cm-completionDetail": { color: "var(--quiet)", font: "12px var(--text)", marginLeft: "1em" },
  ".cm-diagnostic": { font: "13px var(--text)", padding: "6px 10px" },
});

export const theme = [layout, syntaxHighlighting(highlighting)];
