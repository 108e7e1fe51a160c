// What the page asks of terp, and what it gets. `src/playground/` has the other side.
// Offsets count UTF-16 units, as the editor does.

export type Notation = "regex" | "textbook";

export type Subject =
  | { kind: "program"; lang: string; text: string; grammar?: string }
  | { kind: "languageGrammar"; lang: string; text: string }
  | { kind: "grammar"; text: string; lexer?: string }
  | { kind: "automaton"; text: string; notation?: Notation };

export interface Range {
  from: number;
  to: number;
}

export interface Edit extends Range {
  insert: string;
}

export interface Problem extends Range {
  severity: "error" | "warning";
  code: string;
  message: string;
  notes: string[];
  fixes: { message: string; edits: Edit[] }[];
}

export interface Analysis {
  colours: [from: number, to: number, name: string][];
  problems: Problem[];
}

/** A token, or a node of a tree. The rows of a tree are in preorder. */
export interface Mark {
  label: string;
  depth: number;
  range: Range | null;
}

export interface WalkStep {
  /** By their order in the picture. */
  live: number[];
  names: string;
}

export type Block =
  | { kind: "heading" | "note" | "text" | "table" | "output"; text: string }
  | { kind: "message"; text: string; isError: boolean }
  | { kind: "verdict"; text: string; isYes: boolean }
  | { kind: "picture"; name: string; svg: string }
  | { kind: "tokens" | "tree" | "places"; marks: Mark[] }
  | { kind: "sentences" | "steps"; lines: string[] }
  | { kind: "walk"; symbols: string[]; steps: WalkStep[] }
  | { kind: "sizes"; nfa: string; dfa: string; minimal: string };

export interface Questions {
  analyse: [object, Analysis];
  hover: [{ at: number }, (Range & { text: string }) | null];
  complete: [{ at: number }, { from: number; options: { label: string; detail: string }[] }];
  format: [object, string | null];
  shippedGrammar: [object, string];
  show: [{ view: string; choice: string; input: string; other: string }, Block[]];
}

export type Request<Q extends keyof Questions> = { ask: Q; subject: Subject } & Questions[Q][0];

export type Reply<T> = { value: T } | { failure: string };
