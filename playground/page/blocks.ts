// The results, as elements.

import { button, element, prose, scrollable } from "./dom";
import type { Editor } from "./editor";
import { picture } from "./picture";
import type { Block, Mark } from "./protocol";
import { steps, walk } from "./stepper";

export interface Surroundings {
  /** Where the text is that a token or a node stands for. */
  editor: Editor;
  tryInput(text: string): void;
}

/** One stop for the Tab key, in which the arrow keys move. Whatever is pointed at marks its source. */
function marks(kind: "tokens" | "tree", all: Mark[], editor: Editor): HTMLElement {
  const list = element("div", kind);
  list.role = kind === "tree" ? "tree" : "listbox";
  list.ariaLabel = kind === "tree" ? "Syntax tree" : "Tokens";
  all.forEach(({ label, depth, range }, index) => {
    const item = element("div", "mark", element("span", "", label));
    item.role = kind === "tree" ? "treeitem" : "option";
    if (kind === "tree") item.ariaLevel = String(depth + 1);
    item.tabIndex = index ? -1 : 0;
    item.style.setProperty("--depth", String(depth));
    item.addEventListener("pointerenter", () => editor.mark(range));
    item.addEventListener("focus", () => {
      editor.mark(range);
      if (range) editor.reveal(range);
    });
    list.append(item);
  });
  for (const leaving of ["pointerleave", "focusout"]) list.addEventListener(leaving, () => editor.mark(null));
  list.addEventListener("keydown", (event) => {
    const { previousElementSibling: previous, nextElementSibling: next } = event.target as HTMLElement;
    const target = { ArrowUp: previous, ArrowLeft: previous, ArrowDown: next, ArrowRight: next }[event.key];
    if (!(target instanceof HTMLElement)) return;
    event.preventDefault();
    target.focus();
  });
  return list;
}

/** The picture's nodes are in preorder too. */
function placeNodes(figure: HTMLElement | undefined, all: Mark[], editor: Editor): void {
  figure?.querySelectorAll(".node").forEach((node, index) => {
    node.addEventListener("pointerenter", () => editor.mark(all[index]?.range ?? null));
    node.addEventListener("pointerleave", () => editor.mark(null));
  });
}

/** The lines that quote the source must stay under one another, and the others may wrap. */
function message(text: string, isError: boolean): HTMLElement {
  const lines = text.split("\n").map((line) => element("div", /^[\s\d]*[│┌·]/.test(line) ? "" : "wraps", line));
  return scrollable(element("pre", `message ${isError ? "error" : "warning"}`, ...lines));
}

/** A cell with a conflict is written `[s5/r1]!`. */
function table(text: string): HTMLElement {
  const cells = (line: string) => line.split(/(\[(?:(?! {2}).)*?\]!)/).map((part, index) => (index % 2 ? element("mark", "", part) : part));
  const part = (lines: string) => scrollable(element("pre", "text table", ...lines.split("\n").map((line) => element("div", "", ...cells(line)))));
  return element("div", "stepper", ...text.split("\n\n").map(part));
}

export function render(blocks: Block[], { editor, tryInput }: Surroundings): HTMLElement[] {
  const figures = new Map<Block, HTMLElement>(blocks.flatMap((it) => (it.kind === "picture" ? [[it, picture(it.name, it.svg)]] : [])));
  return blocks.flatMap((block) => {
    switch (block.kind) {
      case "heading":
        return element("h2", "", block.text);
      case "note":
        return element("p", "note", ...prose(block.text));
      case "text":
      case "output":
        return scrollable(element("pre", block.kind, block.text));
      case "message":
        return message(block.text, block.isError);
      case "table":
        return table(block.text);
      case "places":
        placeNodes([...figures.values()][0], block.marks, editor);
        return [];
      case "verdict":
        return element("p", `verdict ${block.isYes ? "yes" : "no"}`, ...prose(block.text));
      case "picture":
        return figures.get(block) ?? [];
      case "tokens":
      case "tree":
        return marks(block.kind, block.marks, editor);
      case "sentences":
        return element("div", "sentences", ...block.lines.map((line) => button(line || "ε", () => tryInput(line))));
      case "steps":
        return steps(block.lines);
      case "walk":
        return walk(block.symbols, block.steps, [...figures.values()][0]);
      case "sizes":
        return [];
    }
  });
}
