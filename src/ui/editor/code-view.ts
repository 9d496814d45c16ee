/** CodeMirror, set up for plugins. Its colors are in styles/editor.css, so it follows the page's theme. */

import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { javascriptLanguage, localCompletionSource } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { completeApi } from "./completion.ts";

export class CodeView {
  readonly view = new EditorView();

  constructor(
    private readonly onChange: (text: string) => void,
    private readonly onApply: () => void,
  ) {}

  /** Another text, with an undo history of its own. */
  show(doc: string): void {
    const apply = (): boolean => {
      this.onApply();
      return true;
    };
    const extensions = [
      keymap.of([
        { key: "Mod-Enter", run: apply },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        indentWithTab,
      ]),
      javascriptLanguage,
      syntaxHighlighting(classHighlighter),
      autocompletion({ override: [completeApi, localCompletionSource], icons: false }),
      [lineNumbers(), lintGutter(), history(), indentOnInput(), bracketMatching(), closeBrackets()],
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        "aria-label": "The code. Escape and then Tab leaves it.",
        tabindex: "0",
      }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && this.onChange(state.doc.toString()),
      ),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }

  /** Marks a line, counted from 1, and brings it into sight. With 0 it clears the mark. */
  mark(line: number, message = ""): void {
    const { state } = this.view;
    if (line < 1) {
      this.view.dispatch(setDiagnostics(state, []));
      return;
    }
    const { from, to, text } = state.doc.line(Math.min(line, state.doc.lines));
    const start = from + Math.max(text.search(/\S/), 0);
    this.view.dispatch(setDiagnostics(state, [{ from: start, to, severity: "error", message }]), {
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
  }
}
