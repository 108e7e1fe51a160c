// What each mode offers.

import type { Mode } from "./work";

type Options = [id: string, label: string][];

export interface View {
  id: string;
  label: string;
  /** The first is the default. */
  choices?: Options;
}

export const LANGUAGES: Options = [
  ["microcaml", "MicroCaml"],
  ["microcaml24", "MicroCaml 2024"],
  ["rube", "Rube, either"],
  ["rube06", "Rube 2006"],
  ["rube08", "Rube 2008"],
  ["scheme", "Scheme"],
  ["sicp", "Scheme for SICP"],
];

export const NOTATIONS: Options = [["", "Regex: a|b"], ["textbook", "Textbook: a+b"]];

const LR: Options = [["lalr1", "LALR(1)"], ["lr0", "LR(0)"], ["slr1", "SLR(1)"], ["lr1", "LR(1)"]];
const WORKING: Options = [["rounds", "Working by splitting groups"], ["table", "Working by marking pairs"]];

export const SETTINGS: Record<Mode, { label: string; text: string; hint: string; input?: string; views: [View, ...View[]] }> = {
  program: {
    label: "Programs",
    text: "Program",
    hint: "Type a program",
    views: [
      { id: "output", label: "Output" },
      { id: "tokens", label: "Tokens" },
      { id: "tree", label: "Tree", choices: [["outline", "Outline"], ["picture", "Picture"]] },
      { id: "derivation", label: "Derivation", choices: [["outline", "Outline"], ["picture", "Proof tree"]] },
    ],
  },
  grammar: {
    label: "Grammars",
    text: "Grammar",
    hint: "Type a grammar in BNF, EBNF, Yacc, ANTLR or LALRPOP",
    input: "Input to parse",
    views: [
      { id: "parse", label: "Parse" },
      { id: "steps", label: "Steps", choices: [["lr", "Shift and reduce"], ["ll", "Predict and match"], ["leftmost", "Leftmost derivation"], ["rightmost", "Rightmost derivation"]] },
      { id: "conflicts", label: "Conflicts" },
      { id: "sets", label: "Class & sets" },
      { id: "table", label: "Table", choices: [...LR, ["ll1", "LL(1)"]] },
      { id: "states", label: "States", choices: LR },
      { id: "railroad", label: "Railroad" },
      { id: "sentences", label: "Samples" },
    ],
  },
  automaton: {
    label: "Automata",
    text: "Pattern or automaton",
    hint: "Type a pattern or a table, or drop a JFLAP file",
    input: "String to try",
    views: [
      { id: "nfa", label: "NFA" },
      { id: "dfa", label: "DFA" },
      { id: "minimal", label: "Minimal DFA", choices: WORKING },
      { id: "compare", label: "Compare" },
    ],
  },
};
