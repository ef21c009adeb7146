// The editor, which loads when a reader first asks for it.
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorSelection } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";

// Pygments' classes, so that the code keeps the book's colours in both themes.
const COLOURS = tagHighlighter([
  { tag: tags.keyword, class: "k" },
  { tag: [tags.bool, tags.null], class: "kc" },
  { tag: tags.comment, class: "c1" },
  { tag: tags.string, class: "s2" },
  { tag: tags.number, class: "mi" },
  { tag: [tags.operator, tags.derefOperator], class: "o" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "nf" },
]);

// A line that wraps goes on under its own indentation, or on a phone no block could be made out.
const HANGING = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines }, (_, i) => {
      const { from, text } = doc.line(i + 1);
      const depth = Math.min(text.length - text.trimStart().length, 16) + 2;
      return Decoration.line({ attributes: { style: `padding-left: calc(${depth}ch + 6px); text-indent: -${depth}ch` } }).range(from);
    }),
  ),
);

globalThis.hpcodeEditor = (parent, { code, label, changed, run, leave }) => {
  /** @param {() => void} action */
  const handled = (action) => () => (action(), true);
  const view = new EditorView({
    parent,
    doc: code,
    extensions: [
      keymap.of([
        { key: "Shift-Enter", run: handled(run) },
        { key: "Mod-Enter", run: handled(run) },
        { key: "Escape", run: handled(leave) },
        { key: "Tab", run: indentMore, shift: indentLess },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      history(),
      lineNumbers(),
      highlightSpecialChars(),
      bracketMatching(),
      indentOnInput(),
      indentUnit.of("    "),
      pythonLanguage,
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      HANGING,
      EditorView.editorAttributes.of({ class: "highlight" }),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.scrollMargins.of(() => ({ top: 70, bottom: 60 })), // the header, and our bar
      EditorView.updateListener.of((update) => update.docChanged && changed(update.state.doc.toString())),
    ],
  });
  return {
    set(insert) {
      if (insert === view.state.doc.toString()) return;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: isolateHistory.of("full") });
    },
    focus(number, top = number) {
      view.focus();
      if (!top) return;
      const { doc } = view.state;
      const [first, line] = [top, number ?? top].map((n) => doc.line(Math.min(n, doc.lines)));
      view.dispatch({
        selection: { anchor: number ? line.to - line.text.trimStart().length : line.to, head: line.to },
        effects: EditorView.scrollIntoView(EditorSelection.range(line.to, first.from)),
      });
    },
  };
};
