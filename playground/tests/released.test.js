// The links that commit c868d49 shares and the work that it saves, which every later release must open.
// Never rewrite the links or the saved text: if a test fails, the change is what is wrong.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { results, start } from "./browser.js";

const { base, visit, stop } = await start();
after(stop);

const lines = async (page, box) => (await page.locator(`${box} .cm-line`).allTextContents()).join("\n");

/** How to read each part of the work off the page. */
const READERS = {
  mode: (page) => page.getAttribute('#modes [aria-selected="true"]', "data-tab"),
  view: (page) => page.getAttribute('#views [aria-selected="true"]', "data-tab"),
  choice: (page) => page.inputValue("#choice"),
  dialect: (page) => page.inputValue("#dialect"),
  input: (page) => page.inputValue("#input"),
  text: (page) => lines(page, "#text"),
  other: (page) => lines(page, "#other"),
  grammar: async (page) => {
    await page.click('#sheets [data-tab="grammar"]');
    await page.locator("#grammar .cm-line", { hasText: "grammar" }).waitFor();
    return lines(page, "#grammar");
  },
  theme: (page) => page.getAttribute("html", "data-theme"),
};

async function shows(page, wanted, name) {
  await results(page);
  for (const [part, value] of Object.entries(wanted)) assert.equal(await READERS[part](page), value, `${part} of ${name}`);
}

/** Loads the page afresh, as a click on a link elsewhere does. */
async function follow(page, address) {
  await page.goto("about:blank");
  await page.goto(base + address);
}

const GRAMMAR = 'grammar;\npub S = "a";';

const LINKS = {
  "#mode=program&lang=microcaml24&view=tree&choice=picture&text=%22%C3%A9%22%20%5E%0A%28x%2ey%29&grammar=grammar%3B%0Apub%20S%20%3D%20%22a%22%3B":
    { mode: "program", dialect: "microcaml24", view: "tree", choice: "picture", text: '"é" ^\n(x.y)', grammar: GRAMMAR },
  "#mode=grammar&view=table&choice=slr1&text=E%20-%3E%20E%20%2B%20n%20%7C%20n&input=n%20%2B%20n":
    { mode: "grammar", view: "table", choice: "slr1", text: "E -> E + n | n", input: "n + n" },
  "#mode=automaton&notation=textbook&view=compare&text=%28a%2Bb%29%2a&input=ab&other=a%2a":
    { mode: "automaton", dialect: "textbook", view: "compare", text: "(a+b)*", input: "ab", other: "a*" },
  "#text=1+2%": { mode: "program", dialect: "microcaml", view: "output", text: "1+2%" },
  "#lang=SICP&text=1": { mode: "program", dialect: "sicp", text: "1" },
};

test("a link opens with each of its fields", () =>
  visit({}, async (page) => {
    for (const [address, wanted] of Object.entries(LINKS)) {
      await follow(page, address);
      await shows(page, wanted, address);
    }
  }));

/** Each mode's views, each with its choices. */
const VIEWS = {
  program: { output: "", tokens: "", tree: "outline picture", derivation: "outline picture" },
  grammar: { parse: "", steps: "lr ll leftmost rightmost", conflicts: "", sets: "", table: "lalr1 lr0 slr1 lr1 ll1", states: "lalr1 lr0 slr1 lr1", railroad: "", sentences: "" },
  automaton: { nfa: "", dfa: "", minimal: "rounds table", compare: "" },
};
const LANGUAGES = "microcaml microcaml24 rube rube06 rube08 scheme sicp";

test("a link may name any language, view or choice", () =>
  visit({}, async (page) => {
    async function opens(fields, wanted) {
      // The page's own listener was added first, so it has run by the time that this one does.
      const go = (hash) => new Promise((changed) => {
        addEventListener("hashchange", () => changed(), { once: true });
        location.hash = hash;
      });
      await page.evaluate(go, `#${fields}&text=1`);
      await shows(page, wanted, fields);
    }
    for (const dialect of LANGUAGES.split(" ")) await opens(`mode=program&lang=${dialect}`, { dialect });
    for (const [mode, views] of Object.entries(VIEWS)) {
      for (const [view, choices] of Object.entries(views)) {
        for (const choice of choices.split(" ")) await opens(`mode=${mode}&view=${view}&choice=${choice}`, { mode, view, ...(choice && { choice }) });
      }
    }
  }));

const STORAGE = {
  "terp /a/course/": String.raw`[
    {"mode":"automaton","lang":"","notation":"textbook","view":"compare","choice":"","text":"(a+b)*","input":"ab","other":"a*","grammar":""},
    {"mode":"program","lang":"microcaml24","notation":"","view":"tree","choice":"picture","text":"1 +\n2","input":"","other":"","grammar":"grammar;\npub S = \"a\";"},
    {"mode":"grammar","lang":"","notation":"","view":"table","choice":"slr1","text":"S -> a","input":"a","other":"","grammar":""},
    {"mode":"grammar","lang":"","notation":"","view":"","choice":"","text":"S -> older","input":"older","other":"","grammar":""}
  ]`,
  "terp /a/course/ theme": "dark",
};
const localStorage = Object.entries(STORAGE).map(([name, value]) => ({ name, value }));
const storageState = { cookies: [], origins: [{ origin: new URL(base).origin, localStorage }] };

test("saved work opens, the latest first, and so does the theme", () =>
  visit({}, async (page) => {
    await shows(page, { mode: "automaton", dialect: "textbook", view: "compare", text: "(a+b)*", input: "ab", other: "a*", theme: "dark" }, "the latest");
    await page.click('#modes [data-tab="program"]');
    await shows(page, { dialect: "microcaml24", view: "tree", choice: "picture", text: "1 +\n2", grammar: GRAMMAR }, "the program");
    await page.click('#modes [data-tab="grammar"]');
    await shows(page, { view: "table", choice: "slr1", text: "S -> a", input: "a" }, "the grammar");
    await page.focus("#examples");
    await page.selectOption("#examples", { label: "S -> older" });
    await shows(page, { text: "S -> older", input: "older" }, "the older grammar");
  }, { storageState, colorScheme: "light" }));
