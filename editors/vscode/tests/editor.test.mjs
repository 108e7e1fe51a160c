// One session in the editor. Each test goes on from the one before.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { after, test } from "node:test";

import { start } from "./editor.mjs";

const { page, configure, open, command, shows, stop } = await start({
  "sum.mc": "(* a (* b *) c *)\nlet twice n = n + n in twice 21\n",
  "shape.ru": '# a\n"rube".length()\n',
  "list.scm": "(display (map car '((1) (2))))\n",
  "config.ru": "run App\n",
  "setup.cfg": "[metadata]\n",
  "parser.y": "%%\ne: e '+' e | 'n';\n",
  "sums.bnf": "E -> E + E | n\n",
});
after(stop);

const languageIs = (name) => shows('[id="status.editor.mode"]', new RegExp(`^\\s*${name}\\s*$`));
const problems = (count) => page.locator(`[id="status.problems"][aria-label^="${count ? `Errors: ${count}` : "No Problems"}"]`).waitFor();
const printed = (text) => shows(".xterm-rows", text);

test("with no terp, it says so and still highlights", async () => {
  await open("sum.mc");
  await shows(".notification-toast", "terp was not found");
  await page.locator(".view-line span span").getByText("let", { exact: true }).waitFor();
  await page.locator(".view-line span span").getByText(/a\s\(\*\sb\s\*\)\sc/).waitFor();
  configure({ "terp.path": "/bin/true" });
  await shows(".notification-toast", "which is not the terp program");
  await command("Notifications: Clear All Notifications");
});

test("an error shows, its fix mends it, and the file runs and is traced", async () => {
  configure({ "terp.path": resolve(process.env.TERP ?? "../../target/debug/terp") });
  await problems(1);
  await command("Go to Next Problem (Error, Warning, Info)");
  await shows(".marker-widget", "no shorthand");
  await command("Auto Fix");
  await shows(".view-line", /twice\s=\sfun\sn/);
  await problems(0);
  await command("terp: Run File");
  await printed(/run.*sum\.mc\s*42/s);
  await command("terp: Trace File");
  await printed("⇒");
});

test("Rube has its comments, and config.ru stays Ruby", async () => {
  await open("shape.ru");
  await languageIs("Rube");
  await command("Toggle Line Comment");
  await shows(".view-line", /^a$/);
  await open("config.ru");
  await languageIs("Ruby");
  await command("File: Save All");
  await command("View: Close All Editors");
  await problems(0);
});

test("files that other tools use are taken only when the user says so", async () => {
  await open("setup.cfg");
  await languageIs("Properties");
  await open("list.scm");
  await languageIs("Plain Text");
  await page.locator(".notification-toast", { hasText: "Use terp for .scm files" }).getByRole("button", { name: "Yes" }).click();
  await languageIs("Scheme \\(terp\\)");
  await page.getByRole("button", { name: /^Run File/ }).click();
  await printed("(1 2)");
  await open("parser.y");
  await languageIs("Plain Text");
  await command("terp: Use for Files of This Kind");
  await languageIs("Yacc \\(terp\\)");
  await problems(1);
  assert.equal(await page.locator(".notification-toast", { hasText: ".cfg" }).count(), 0);
});

test("a grammar shows its conflict, and is not run", async () => {
  await open("sums.bnf");
  await problems(2);
  await command("terp: Run File");
  await shows(".notification-toast", "first open one in MicroCaml");
});
