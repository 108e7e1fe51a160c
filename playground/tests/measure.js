// Prints the figures of docs/playground.md.

import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { results, start } from "./browser.js";

const { visit, stop } = await start();
const median = (figures) => Math.round(figures.toSorted((a, b) => a - b)[figures.length >> 1]);

const bytes = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
console.log(`all of dist/, gzipped: ${(bytes / 1e6).toFixed(2)} MB`);

const loads = [];
for (let round = 0; round < 5; round++) {
  await visit({}, (page) => results(page).then(async () => loads.push(await page.evaluate(() => performance.now()))));
}
console.log(`from opening the page to its first output: ${median(loads)} ms`);

const DEFINITIONS = {
  microcaml: "def f# = fun n -> if n <= 1 then 1 else n * f# (n - 1);;\n",
  rube08: "C# = class def m(n) if n.lt?(1) then 1 else n.*(self.m(n.-(1))) end end end;\n",
  scheme: "(define (f# n) (if (<= n 1) 1 (* n (f# (- n 1)))))\n",
};
for (const [lang, line] of Object.entries(DEFINITIONS)) {
  const text = Array.from({ length: 200 }, (_, index) => line.replaceAll("#", index)).join("") + "1";
  await visit({ mode: "program", lang, text }, async (page) => {
    await results(page);
    await page.click("#text .cm-content");
    await page.keyboard.press("ControlOrMeta+End");
    await page.evaluate(() => {
      let pressed = 0;
      window.waits = [];
      addEventListener("keydown", () => (pressed = performance.now()), true);
      new MutationObserver(() => window.waits.push(performance.now() - pressed)).observe(document.querySelector("#problems"), { childList: true });
    });
    for (let round = 0; round < 6; round++) {
      for (const key of [")", "Backspace"]) await page.keyboard.press(key, { delay: 400 });
    }
    console.log(`from a key to its diagnostics, in 200 lines of ${lang}: ${median(await page.evaluate(() => window.waits))} ms`);
  });
}
await stop();
