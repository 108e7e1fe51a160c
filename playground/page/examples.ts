import gcd from "../../examples/microcaml/gcd.mc";
import primes from "../../examples/microcaml/primes.mc";
import lists from "../../examples/microcaml/lists.mc";
import yCombinator from "../../examples/microcaml/y-combinator.mc";
import shapes from "../../examples/rube06/shapes.ru";
import searchTree from "../../examples/rube08/search-tree.ru";
import derivative from "../../examples/scheme/derivative.scm";
import queens from "../../examples/scheme/queens.scm";
import streams from "../../examples/sicp/streams.scm";
import macros from "../../examples/sicp/macros.scm";
import leftToRight from "../../examples/grammars/left-to-right.lalrpop";
import arithmetic from "../../examples/grammars/arithmetic.cfg";
import ambiguous from "../../examples/grammars/ambiguous.cfg";
import nestedLists from "../../examples/grammars/lists.ebnf";
import calculator from "../../examples/grammars/calculator.y";
import json from "../../examples/grammars/json.lalrpop";
import endsInAb from "../../examples/regex/ends-in-ab.jff";
import multiplesOfThree from "../../examples/regex/multiples-of-three.ml";
import { type Work, work } from "./work";

const LISTED: [string, Partial<Work>][] = [
  ["MicroCaml: greatest common divisor", { mode: "program", lang: "microcaml", text: gcd }],
  ["MicroCaml: primes", { mode: "program", lang: "microcaml", text: primes }],
  ["MicroCaml: lists from functions", { mode: "program", lang: "microcaml", text: lists }],
  ["MicroCaml: the Y combinator", { mode: "program", lang: "microcaml", text: yCombinator }],
  ["Rube 2006: shapes", { mode: "program", lang: "rube06", text: shapes }],
  ["Rube 2008: a search tree", { mode: "program", lang: "rube08", text: searchTree }],
  ["Scheme: derivatives", { mode: "program", lang: "scheme", text: derivative }],
  ["Scheme: eight queens", { mode: "program", lang: "scheme", text: queens }],
  ["SICP: streams", { mode: "program", lang: "sicp", text: streams }],
  ["SICP: macros", { mode: "program", lang: "sicp", text: macros }],
  ["MicroCaml: mistakes to mend", { mode: "program", lang: "microcaml", text: 'let twice s = s ^ s in\nif twice "ab" == "abab" then 1 else 0\n' }],
  ["MicroCaml: a grammar of your own", { mode: "program", lang: "microcaml", text: "10 - 3 - 2;;\n", grammar: leftToRight }],
  ["Arithmetic, in BNF", { mode: "grammar", text: arithmetic, input: "id + id * id" }],
  ["An ambiguous grammar", { mode: "grammar", text: ambiguous, input: "id + id * id" }],
  ["Nested lists, in EBNF", { mode: "grammar", text: nestedLists, input: "[1, [20, -3]]" }],
  ["Precedence, in Yacc", { mode: "grammar", text: calculator, input: "1 - 2 * 2" }],
  ["JSON, in LALRPOP", { mode: "grammar", text: json, input: "{\"a\": [1, true]}" }],
  ["Strings that end in abb", { mode: "automaton", view: "minimal", text: "(a|b)*abb", input: "ababb" }],
  ["A textbook's notation", { mode: "automaton", notation: "textbook", text: "(0+1)*1(0+1)", input: "0110" }],
  ["Are these two the same?", { mode: "automaton", view: "compare", text: "(ab)*a", other: "a(ba)+", input: "aba" }],
  ["A table: an even number of 1s", { mode: "automaton", text: "     state  0     1\n→ *  even   even  odd\n     odd    odd   even\n", input: "1011" }],
  ["A JFLAP file", { mode: "automaton", text: endsInAb, input: "aab" }],
  ["An OCaml record", { mode: "automaton", text: multiplesOfThree, input: "110" }],
];

/** A mode opens on its first. */
export const EXAMPLES = LISTED.map(([title, given]) => ({ title, work: work(given) }));
