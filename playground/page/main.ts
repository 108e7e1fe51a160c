// Joins the parts of the page to the one piece of work that is open.

import { byId, element, showTabs } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES } from "./examples";
import { LANGUAGES, NOTATIONS, SETTINGS } from "./modes";
import type { Subject } from "./protocol";
import { Results, viewOf } from "./results";
import { MODES, type Mode, type Work, fromAddress, isSame, keep, kept, setting, toAddress, work } from "./work";

/** Browsers refuse to change the address at every key. In ms. */
const ADDRESS_DELAY = 350;
const LARGEST_FILE = 4 << 20;

const dialect = byId<HTMLSelectElement>("dialect");
const menu = byId<HTMLSelectElement>("examples");
const input = byId<HTMLTextAreaElement>("input");
const lexer = byId<HTMLTextAreaElement>("lexer");
const picker = byId<HTMLInputElement>("file");

let current = work({});
/** The work that each mode last had open on this page. */
const latest: Partial<Record<Mode, Work>> = {};
let shippedGrammar = "";
let addressTimer: ReturnType<typeof setTimeout> | undefined;

function subject(text: string): Subject {
  const { mode, lang, grammar, notation } = current;
  if (mode === "program") return { kind: mode, lang, text, grammar: grammar || undefined };
  return mode === "grammar" ? { kind: mode, text, lexer: current.lexer.trim() ? current.lexer : undefined } : { kind: mode, text, notation: notation === "textbook" ? notation : undefined };
}

const main = new Editor({ box: byId("text"), list: byId("problems"), subject, changed: (text) => change({ text }) });
const other = new Editor({ box: byId("other"), list: byId("other-problems"), subject, changed: (text) => change({ other: text }) });
const grammar = new Editor({
  box: byId("grammar"),
  list: byId("grammar-problems"),
  subject: (text) => ({ kind: "languageGrammar", lang: current.lang, text }),
  changed: (text) => change({ grammar: text === shippedGrammar ? "" : text || "\n" }),
});
const results = new Results({ editor: main, tryInput }, change);

function tryInput(text: string): void {
  change({ input: text, view: "parse" });
  byId("results").focus();
}

function writeAddress(): void {
  clearTimeout(addressTimer);
  addressTimer = undefined;
  history.replaceState(null, "", toAddress(current));
}

function change(to: Partial<Work>): void {
  const earlier = current;
  latest[current.mode] = current = { ...current, ...to };
  if (!isSame(current, earlier) || kept().some((it) => isSame(it, earlier))) keep(current, earlier);
  addressTimer ??= setTimeout(writeAddress, ADDRESS_DELAY);
  if (!isSame(current, earlier)) menu.value = "";
  if (current.lang !== earlier.lang || current.notation !== earlier.notation || current.grammar !== earlier.grammar) {
    for (const editor of [main, other]) void editor.analyse();
  }
  refresh();
}

function refresh(): void {
  if (input.value !== current.input) input.value = current.input;
  if (lexer.value !== current.lexer) lexer.value = current.lexer;
  const isComparing = viewOf(current).id === "compare";
  byId("other-field").hidden = !isComparing;
  byId("input-field").hidden = isComparing || !SETTINGS[current.mode].input;
  byId("restore").hidden = !current.grammar;
  void results.show(current, subject(current.text));
}

async function showSheet(sheet: string): Promise<void> {
  const isProgram = current.mode === "program";
  const sheets: [string, string][] = [["text", SETTINGS[current.mode].text]];
  if (isProgram) sheets.push(["grammar", "Its grammar"]);
  if (current.mode === "grammar") sheets.push(["lexer", "Its lexer"]);
  showTabs(byId("sheets"), sheets, sheet, (id) => void showSheet(id));
  for (const id of ["text", "grammar", "lexer"]) byId(`${id}-sheet`).hidden = sheet !== id;
  byId("format").hidden = !isProgram || sheet !== "text";
  if (sheet !== "grammar") return;
  shippedGrammar = (await main.ask("shippedGrammar", {})) ?? shippedGrammar;
  const wanted = current.grammar || shippedGrammar;
  if (grammar.text !== wanted) grammar.open(wanted, "The language's grammar");
}

function fillMenu(): void {
  const group = (label: string, entries: { title: string; work: Work }[]) => {
    const options = entries.filter((it) => it.work.mode === current.mode).map((it) => new Option(it.title, JSON.stringify(it.work)));
    return options.length ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
  };
  const title = (it: Work) => it.text.trim().replace(/\s+/g, " ").slice(0, 40) + (it.grammar ? " (own grammar)" : "");
  const own = kept().filter((it) => it.text.trim()).map((it) => ({ title: title(it), work: it }));
  menu.replaceChildren(new Option("Examples…", ""), ...group("Examples", EXAMPLES), ...group("Your work", own));
  menu.value = JSON.stringify([...EXAMPLES, ...own].find((it) => isSame(it.work, current))?.work) ?? "";
}

function open(opened: Work): void {
  const { mode } = opened;
  const settings = SETTINGS[mode];
  latest[mode] = current = mode === "program" ? { ...opened, lang: opened.lang || "microcaml" } : opened;
  document.body.dataset.mode = mode;
  showTabs(byId("modes"), MODES.map((it) => [it, SETTINGS[it].label]), mode, (id) => id !== mode && visit(resumed(id as Mode)));
  const [label, options, chosen] = mode === "program" ? ["Language", LANGUAGES, current.lang] : ["Notation", NOTATIONS, current.notation];
  dialect.replaceChildren(...options.map(([id, text]) => new Option(text, id, false, id === chosen)));
  dialect.ariaLabel = label;
  dialect.hidden = mode === "grammar";
  byId("input-label").textContent = settings.input ?? "";
  main.open(current.text, settings.text, settings.hint);
  other.open(current.other, "Second pattern or automaton", "Type or drop a second machine");
  void showSheet("text");
  fillMenu();
  results.clear();
  writeAddress();
  refresh();
}

/** Opens it so that Back returns to what was open. */
function visit(next: Work): void {
  writeAddress();
  history.pushState(null, "", toAddress(next));
  open(next);
}

function exampleIn(lang: string): Work | undefined {
  return EXAMPLES.find((it) => it.work.mode === "program" && it.work.lang.startsWith(lang))?.work;
}

function resumed(mode: Mode): Work {
  return latest[mode] ?? [...kept(), ...EXAMPLES.map((it) => it.work)].find((it) => it.mode === mode) ?? work({ mode });
}

function openAddress(): void {
  const given = fromAddress(location.hash);
  const linked = work({ ...given, lang: given.lang?.toLowerCase() });
  if (given.text !== undefined) return open(linked);
  if (linked.lang && linked.mode === "program") return open({ ...linked, text: exampleIn(linked.lang)?.text ?? "" });
  const base = resumed(given.mode ? linked.mode : (kept()[0]?.mode ?? "program"));
  open(work({ ...base, ...given, mode: base.mode }));
}

function tell(text: string): void {
  const toast = byId("toast");
  toast.textContent = text;
  setTimeout(() => toast.textContent === text && toast.replaceChildren(), 4000);
}

async function load(file: File | undefined, isOther = false): Promise<void> {
  if (!file) return;
  if (file.size > LARGEST_FILE) return tell("That file is too large for the playground. The installed terp can read it.");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0)];
  const text = new TextDecoder(encoding).decode(bytes);
  if (isOther) return other.replace(work({ text }).text);
  const extension = file.name.toLowerCase().split(".").pop() ?? "";
  if (current.mode === "grammar" && /^(l|ll|lex|flex|mll)$/.test(extension)) {
    change({ lexer: work({ text }).text });
    return showSheet("lexer");
  }
  const lang = new Map([["mc", "microcaml"], ["ru", "rube"], ["scm", current.lang === "scheme" ? "scheme" : "sicp"]]).get(extension);
  const isGrammar = /^(cfg|e?bnf|y|mly|lalrpop|g4)$/.test(extension) || text.includes("<type>grammar</type>");
  const mode = lang ? "program" : isGrammar ? "grammar" : extension === "jff" ? "automaton" : current.mode;
  visit(work({ mode, text, lang: lang ?? (mode === "program" ? current.lang : "") }));
}

function showTheme(): void {
  const isDark = (chosenTheme ?? (darkness.matches ? "dark" : "light")) === "dark";
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  byId("theme").ariaPressed = String(isDark);
}

let chosenTheme = setting("theme");
const darkness = matchMedia("(prefers-color-scheme: dark)");
const presses: Record<string, () => unknown> = {
  theme: () => {
    setting("theme", (chosenTheme = document.documentElement.dataset.theme === "dark" ? "light" : "dark"));
    showTheme();
  },
  open: () => picker.click(),
  restore: () => grammar.replace(shippedGrammar),
  format: async () => {
    const text = await main.ask("format", {});
    if (text === null) tell("A program with a syntax error cannot be formatted.");
    else if (text !== undefined) main.replace(text);
  },
  share: async () => {
    writeAddress();
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    tell(copied ? "The link is copied." : "The link is in the address bar.");
  },
};
for (const [id, press] of Object.entries(presses)) byId(id).addEventListener("click", press);

input.addEventListener("input", () => change({ input: input.value }));
lexer.addEventListener("input", () => change({ lexer: lexer.value }));
// A line break would be a symbol that cannot be seen.
input.addEventListener("keydown", (event) => event.key === "Enter" && current.mode === "automaton" && event.preventDefault());
picker.addEventListener("change", () => void load(picker.files?.[0]).then(() => (picker.value = "")));
menu.addEventListener("focus", fillMenu);
menu.addEventListener("change", () => {
  if (menu.value) visit(work(JSON.parse(menu.value) as object));
});
dialect.addEventListener("change", () => {
  if (current.mode !== "program") return change({ notation: dialect.value });
  // An example that nobody has touched gives way to one in the new language.
  const isExample = EXAMPLES.some((it) => isSame(it.work, current));
  const example = isExample ? exampleIn(dialect.value) : undefined;
  if (current.grammar && !example) tell("Your grammar was for the other language. Back returns to it.");
  if (example || current.grammar) visit({ ...(example ?? current), lang: dialect.value, grammar: "" });
  else change({ lang: dialect.value });
  void showSheet("text");
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  void load(event.dataTransfer.files[0], byId("other-field").contains(event.target as Node));
}, { capture: true });
addEventListener("hashchange", openAddress);
addEventListener("beforeunload", () => addressTimer !== undefined && writeAddress());
darkness.addEventListener("change", showTheme);

showTheme();
openAddress();
