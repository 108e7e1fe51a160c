// The built page, served from a sub-path, in the machine's own Chromium.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };
const FOLDER = "/a/course/";

export async function start() {
  const server = createServer(async (request, response) => {
    const name = request.url.startsWith(FOLDER) ? request.url.slice(FOLDER.length) || "index.html" : "none";
    const body = await readFile(new URL(`../dist/${name}`, import.meta.url)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const base = `http://127.0.0.1:${server.address().port}${FOLDER}`;
  const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((it) => join(it, "chromium")).find(existsSync);
  const browser = await chromium.launch({ executablePath });

  /** Runs `use` on a fresh page. Any error, refusal by the policy or request elsewhere fails it. */
  async function visit(fields, use, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 760 }, ...options });
    const page = await context.newPage();
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("dialog", (dialog) => troubles.push(dialog.message()));
    context.on("request", (request) => request.url().startsWith(base) || troubles.push(request.url()));
    try {
      await page.goto(link(fields));
      await use(page);
      assert.deepEqual(troubles, []);
    } finally {
      await context.close();
    }
  }

  const link = (fields) => `${base}#${Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}`;
  const stop = () => browser.close().then(() => server.close());
  return { base, link, visit, stop };
}

/** The text of the results, once they are there. */
export async function results(page) {
  return page.locator('#results[aria-busy="false"]').innerText({ timeout: 90_000 });
}

export async function view(page, id) {
  await page.click(`[data-tab="${id}"]`);
  return results(page);
}

export async function type(page, text, box = "#text") {
  await page.click(`${box} .cm-content`);
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}
