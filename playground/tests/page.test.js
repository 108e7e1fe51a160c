import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { results, start, type, view } from "./browser.js";

const { base, link, visit, stop } = await start();
after(stop);

const TERP = process.env.TERP ?? "../target/debug/terp";
const program = (text, lang = "microcaml") => ({ mode: "program", lang, text });
const source = (page) => page.locator("#text .cm-content").innerText();

test("it is at most 1.5 MB gzipped", () => {
  const bytes = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
  assert.ok(bytes > 100_000 && bytes <= 1_500_000, String(bytes));
});

test("a program runs as it is typed, and has tokens, a tree and a derivation", () =>
  visit(program('"é😀" ^ "!";; 1 + 2'), async (page) => {
    assert.equal((await results(page)).trim(), '"é😀!"\n3');
    assert.match(await view(page, "tokens"), /Tok_Concat/);
    await view(page, "tree");
    await page.getByRole("treeitem", { name: "Binop Add" }).hover();
    assert.equal((await page.locator(".pointed").allInnerTexts()).join(""), "1 + 2");
    await page.selectOption("#choice", "picture");
    await page.locator(".node", { hasText: "Int 2" }).hover();
    assert.equal(await page.innerText(".pointed"), "2");
    assert.match(await view(page, "derivation"), /1 \+ 2 ⇒ 3/);
    await type(page, "let  double = fun n -> 2*n in double 21");
    assert.equal((await view(page, "output")).trim(), "42");
    await page.locator(".token-keyword", { hasText: "fun" }).waitFor();
    await page.locator(".token-function").last().hover();
    assert.match(await page.locator(".hover").innerText(), /function double/);
    await page.click("#format");
    await page.getByText("2 * n").waitFor();
    await page.click("#text .cm-content");
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.type("+dou");
    await page.getByRole("option", { name: /^double/ }).click();
    assert.match(await source(page), /\+double$/);
  }));

test("a fix is one click", () =>
  visit(program('let twice s = s ^ s in twice "ab"'), async (page) => {
    await page.locator(".cm-lintRange-error").waitFor();
    await page.click("#problems .fix");
    assert.equal(await source(page), 'let twice = fun s -> s ^ s in twice "ab"');
    assert.equal((await results(page)).trim(), '"abab"');
  }));

test("a program runs by its edited grammar", () =>
  visit(program("10 - 3 - 2"), async (page) => {
    assert.equal((await results(page)).trim(), "9");
    await page.click('#sheets [data-tab="grammar"]');
    await page.locator("#grammar .token-comment").first().waitFor();
    const shipped = readFileSync("../grammars/microcaml.lalrpop", "utf8");
    await type(page, shipped.replace("MultiplicativeExpr AdditiveOperator AdditiveExpr", "AdditiveExpr AdditiveOperator MultiplicativeExpr"), "#grammar");
    assert.equal((await results(page)).trim(), "5");
    await page.click("#restore");
    assert.equal((await results(page)).trim(), "9");
  }));

test("a grammar reads real text with its lexer", () =>
  visit({ mode: "grammar", text: "%token NUM\n%%\nsum: NUM | sum '+' NUM;", input: "1+20" }, async (page) => {
    assert.match(await results(page), /^Rejected/);
    await page.click('#sheets [data-tab="lexer"]');
    await page.fill("#lexer", "%%\n[0-9]+ return NUM;\n. return yytext[0];");
    assert.match(await results(page), /^Accepted/);
  }));

test("a grammar has each of its views", () =>
  visit({ mode: "grammar", text: "S -> E ;\nE -> E + E | n", input: "n + n + n ;" }, async (page) => {
    assert.match(await results(page), /ambiguous/);
    assert.match(await view(page, "conflicts"), /1 conflict[^]*Both trees/);
    assert.match(await view(page, "sets"), /LALR\(1\) +no[^]*FOLLOW/);
    assert.match(await view(page, "table"), /ACTION/);
    assert.match(await page.innerText(".table mark"), /^\[s\d+\/r\d+\]!$/);
    assert.match(await view(page, "states"), /state 0/);
    await view(page, "railroad");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download SVG").click()]);
    assert.match(readFileSync(await download.path(), "utf8"), /^<svg[^]*<style/);
    const width = async () => (await page.locator(".canvas svg").boundingBox()).width;
    const before = await width();
    await page.getByLabel("Zoom in").click();
    assert.ok((await width()) > before);
    await view(page, "sentences");
    await page.getByRole("button", { name: "n + n ;", exact: true }).click();
    assert.match(await results(page), /^Accepted\n/);
    await view(page, "steps");
    await page.getByText("Next").click();
    assert.match(await page.locator(".steps .current").innerText(), /reduce E -> n/);
  }));

test("an automaton is counted, stepped through, compared and dropped", () =>
  visit({ mode: "automaton", text: "(a|b)*abb", input: "abb" }, async (page) => {
    assert.match(await view(page, "minimal"), /accepts the string[^]*Working/);
    assert.match(await page.innerText("#views"), /NFA 11 states\s+DFA 5 states\s+Minimal DFA 4 states/);
    assert.equal(await page.locator(".state.final.live").count(), 1);
    await page.getByText("Back").click();
    assert.deepEqual(await page.locator(".state.live title").allTextContents(), ["2"]);
    await view(page, "compare");
    await type(page, "(a|b)*bb", "#other");
    assert.match(await results(page), /only the second accepts "bb"/);
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "homework.jff"));
      document.querySelector("#text .cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, readFileSync("../examples/regex/ends-in-ab.jff", "utf8"));
    await page.getByText("Minimal DFA 3 states").waitFor();
  }));

test("work survives a reload and a link, and the address shares it", () =>
  visit({}, async (page) => {
    await type(page, "1 + 100");
    await page.waitForURL(/text=1%20%2B%20100/);
    await page.reload();
    assert.equal((await results(page)).trim(), "101");
    await page.goto(link(program("2 + 200")));
    await page.locator(".output", { hasText: "202" }).waitFor();
    await page.goto(base);
    assert.equal(await source(page), "1 + 100");
    await page.goto(link(program("2 + 200")));
    await page.locator(".output", { hasText: "202" }).waitFor();
    await type(page, "3 + 300");
    await page.focus("#examples");
    await page.selectOption("#examples", { label: "1 + 100" });
    assert.equal(await source(page), "1 + 100");
  }));

test("neither an example, another mode nor a like text loses work", () =>
  visit({ mode: "automaton", text: "x" }, async (page) => {
    await page.selectOption("#examples", { index: 1 });
    await page.goBack();
    await page.locator("#text .cm-line", { hasText: /^x$/ }).waitFor();
    await type(page, "ab*");
    for (const mode of ["program", "automaton"]) await page.click(`#modes [data-tab="${mode}"]`);
    await page.click("#text .cm-content");
    await page.keyboard.press("ControlOrMeta+z");
    assert.equal(await source(page), "x");
    await page.selectOption("#examples", { index: 1 });
    await type(page, "x");
    await page.keyboard.type("y");
    await page.focus("#examples");
    assert.deepEqual(await page.locator('optgroup[label="Your work"] option').allTextContents(), ["xy", "x"]);
  }));

test("an endless loop can be stopped, and the editor works meanwhile", () =>
  visit(program("(define (spin) (list) (spin))\n(spin)\n(car)", "scheme"), async (page) => {
    await page.locator("#problems .problem").first().waitFor();
    await page.click("#stop");
    assert.match(await results(page), /Stopped/);
    await page.click("#again");
    await page.locator("#stop").waitFor();
    await type(page, "(+ 1 2)");
    assert.equal((await results(page)).trim(), "3");
  }));

const RECURSIONS = {
  microcaml: "def f = fun n -> if n = 0 then 0 else 1 + f (n - 1);; f START",
  rube08: "class def f(n) if n.equal?(0) then 0 else 1.+(self.f(n.-(1))) end end end.new().f(START)",
  sicp: "(define (f n) (if (= n 0) 0 (+ 1 (car (map f (list (- n 1))))))) (f START)",
};

test("recursion goes 49,000 calls deep, and then meets terp's own limit", async () => {
  for (const [lang, text] of Object.entries(RECURSIONS)) {
    await visit(program(text.replace("START", "49000"), lang), async (page) => {
      assert.equal((await results(page)).trim(), "49000");
      await type(page, text.replace("START", "1000000"));
      assert.match(await results(page), /depth-limit[^]*50,000 calls[^]*installed terp raises the limit/);
    });
  }
  await visit(program(`${"(+ 1 ".repeat(5000)}0${")".repeat(5000)}`, "scheme"), async (page) => assert.equal((await results(page)).trim(), "5000"));
});

test("a browser with no fresh stacks ends in a limit too", () =>
  visit({}, async (page) => {
    const worker = `delete WebAssembly.promising;${readFileSync("dist/worker.js", "utf8")}`;
    await page.context().route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body: worker }));
    await page.goto(link(program(RECURSIONS.microcaml.replace("START", "49000"))));
    await page.reload();
    assert.match(await results(page), /depth-limit[^]*installed terp raises the limit/);
    await type(page, `${"1 + ".repeat(50_000)}1`);
    assert.match(await results(page), /depth-limit[^]*installed terp/);
    await type(page, "1 + 1");
    assert.equal((await results(page)).trim(), "2");
  }));

test("markup in a link stays text in every view", async () => {
  const markup = "</text></style></svg><img src=x onerror=alert(1)><script>alert(2)</script>";
  const links = [
    program(`"${markup}";; ${markup}`),
    program(`"${markup}"`),
    { mode: "grammar", text: `S -> "${markup}" | S S`, input: markup },
    { mode: "automaton", text: JSON.stringify({ sigma: ["<"], qs: [markup], q0: markup, fs: [], delta: [[markup, "<", markup]] }), input: markup, other: markup },
  ];
  for (const fields of links) {
    await visit({ ...fields, choice: "picture" }, async (page) => {
      let shown = "";
      for (const id of await page.locator("#views button").evaluateAll((tabs) => tabs.map((it) => it.dataset.tab))) {
        shown += await view(page, id);
        assert.equal(await page.locator("main script, main img[src], main [onerror]").count(), 0);
      }
      assert.ok(shown.includes("<script>"), shown);
    });
  }
});

test("each example gives what the command line gives", () =>
  visit({}, async (page) => {
    let count = 0;
    for (const mode of ["program", "grammar", "automaton"]) {
      await page.click(`#modes [data-tab="${mode}"]`);
      for (const value of await page.locator("#examples optgroup option").evaluateAll((all) => all.map((it) => it.value))) {
        await page.selectOption("#examples", value);
        const { lang, text, grammar, notation } = JSON.parse(value);
        const printed = (...words) => execFileSync(TERP, [...words, ...(notation ? ["--notation", notation] : [])], { input: text, stdio: "pipe" }).toString().trim();
        if (mode === "program") {
          await results(page);
          const own = grammar ? ["--grammar", "../examples/grammars/left-to-right.lalrpop"] : [];
          const { stdout } = spawnSync(TERP, ["run", "--lang", lang, ...own], { input: text });
          assert.equal((await page.locator(".output").allTextContents()).join(""), stdout.toString());
        } else if (mode === "grammar") {
          assert.match(await results(page), /^Accepted/);
          assert.ok((await view(page, "sets")).includes(printed("grammar", "sets", "-")));
        } else {
          assert.ok((await view(page, "minimal")).includes(printed("regex", "min", "@-")));
        }
        count++;
      }
    }
    assert.ok(count > 20);
  }));

test("on a phone nothing is wider than the screen", () =>
  visit({}, async (page) => {
    for (const mode of ["program", "grammar", "automaton"]) {
      await page.click(`#modes [data-tab="${mode}"]`);
      await results(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }
  }, { viewport: { width: 360, height: 720 } }));
