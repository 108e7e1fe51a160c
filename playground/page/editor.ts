// A text box in which terp colours, underlines, explains and completes.

import { type CompletionContext, type CompletionResult, acceptCompletion, autocompletion, moveCompletionSelection } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, type Tooltip, hoverTooltip, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { StyleModule } from "style-mod";

import { button, element, prose } from "./dom";
import { Engine } from "./engine";
import type { Analysis, Problem, Questions, Range, Subject } from "./protocol";

// The editor would write a <style> element, which the page's security policy forbids.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];
const mounted = new Set<StyleModule>();
StyleModule.mount = (_, modules) => {
  [modules].flat().forEach((it) => mounted.add(it));
  sheet.replaceSync([...mounted].map((it) => it.getRules()).join("\n"));
};

/** It runs no program, so it is free while one runs. */
const analyst = new Engine();

function decorations(): [Extension, (set: DecorationSet) => StateEffect<DecorationSet>] {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (set, change) => change.effects.findLast((it) => it.is(replace))?.value ?? set.map(change.changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return [field, (set) => replace.of(set)];
}

/** Left to itself, the browser would give what replaces a selection an inline style, against the policy. */
const typingOver = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

const [colouring, recolour] = decorations();
const [pointing, point] = decorations();

export interface Setting {
  box: HTMLElement;
  /** Where its problems are listed. */
  list: HTMLElement;
  subject(text: string): Subject;
  changed(text: string): void;
}

export class Editor {
  private view: EditorView;
  /** By label, the state that was left, with its history. */
  private left = new Map<string, EditorState>();
  private label = "";

  constructor(private setting: Setting) {
    this.view = new EditorView({ parent: setting.box });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Begins on another text, or goes back to one that it has left. */
  open(text: string, label: string, hint = ""): void {
    const extensions = [
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      colouring,
      pointing,
      placeholder(hint),
      typingOver,
      hoverTooltip((_, at) => this.hover(at)),
      autocompletion({ override: [(context) => this.complete(context)], icons: false, defaultKeymap: true, selectOnOpen: false }),
      keymap.of([{ key: "Tab", run: (view) => acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view)) }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        // Their fixes are for the text as it was.
        this.setting.list.querySelectorAll("button").forEach((it) => (it.disabled = true));
        this.setting.changed(this.text);
        void this.analyse();
      }),
    ];
    this.left.set(this.label, this.view.state);
    const left = this.left.get((this.label = label));
    this.view.setState(left?.doc.toString() === text ? left : EditorState.create({ doc: text, extensions }));
    this.setting.list.replaceChildren();
    void this.analyse();
  }

  /** As one edit, which can be undone. */
  replace(text: string): void {
    const anchor = Math.min(this.view.state.selection.main.head, text.length);
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, selection: { anchor } });
  }

  mark(range: Range | null): void {
    const fits = range && range.from < range.to && range.to <= this.view.state.doc.length;
    const marks = fits ? [Decoration.mark({ class: "pointed" }).range(range.from, range.to)] : [];
    this.view.dispatch({ effects: point(Decoration.set(marks)) });
  }

  reveal({ from }: Range): void {
    if (from <= this.view.state.doc.length) this.view.dispatch({ effects: EditorView.scrollIntoView(from) });
  }

  /** Nothing if the text has changed by the time of the reply. */
  async ask<Q extends keyof Questions>(ask: Q, more: Questions[Q][0]): Promise<Questions[Q][1] | undefined> {
    const { doc } = this.view.state;
    const reply = await analyst.ask<Q>(`${this.setting.box.id} ${ask}`, { ask, subject: this.setting.subject(this.text), ...more });
    if (!reply || doc !== this.view.state.doc) return undefined;
    if ("value" in reply) return reply.value;
    if (ask === "analyse") {
      this.show({ colours: [], problems: [] });
      this.setting.list.replaceChildren(element("li", "problem error", reply.failure));
    }
    return undefined;
  }

  async analyse(): Promise<void> {
    const analysis = await this.ask("analyse", {});
    if (analysis) this.show(analysis);
  }

  private show({ colours, problems }: Analysis): void {
    const marks = colours.map(([from, to, name]) => Decoration.mark({ class: `token-${name}` }).range(from, to));
    const diagnostics = problems.map((problem) => ({ ...problem, renderMessage: () => this.explanation(problem) }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects: recolour(Decoration.set(marks, true)) });
    this.setting.list.replaceChildren(...problems.map((problem) => this.listed(problem)));
  }

  private explanation(problem: Problem): HTMLElement {
    const { doc } = this.view.state;
    const fixes = problem.fixes.map(({ message, edits }) => {
      const fix = button("", () => {
        if (doc === this.view.state.doc) this.view.dispatch({ changes: edits });
        this.view.focus();
      });
      fix.className = "fix";
      fix.append("Fix: ", ...prose(message));
      return fix;
    });
    const notes = problem.notes.map((note) => element("p", "note", ...prose(note)));
    return element("div", "explanation", element("p", "", ...prose(problem.message), " ", element("span", "code", problem.code)), ...notes, ...fixes);
  }

  private listed(problem: Problem): HTMLElement {
    const line = this.view.state.doc.lineAt(problem.from);
    const column = problem.from - line.from + 1;
    const go = () => {
      this.view.dispatch({ selection: { anchor: problem.from, head: problem.to }, scrollIntoView: true });
      this.view.focus();
    };
    const place = button(`${line.number}:${column}`, go, `${problem.severity} at line ${line.number}, column ${column}`);
    place.className = "place";
    return element("li", `problem ${problem.severity}`, place, this.explanation(problem));
  }

  private async hover(at: number): Promise<Tooltip | null> {
    const found = await this.ask("hover", { at });
    return found ? { pos: found.from, end: found.to, create: () => ({ dom: element("pre", "hover", found.text) }) } : null;
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[A-Za-z.@][\w?!-]*$/)) return null;
    return (await this.ask("complete", { at: context.pos })) ?? null;
  }
}
