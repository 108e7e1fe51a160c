// The packaged extension, in code-server, in the machine's own Chromium.

import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";

const onPath = (name) => process.env.PATH.split(delimiter).map((it) => join(it, name)).find(existsSync);

/** `files` are in the folder that is open. terp is nowhere that the extension would look. */
export async function start(files) {
  const home = mkdtempSync(join(tmpdir(), "terp-vscode-"));
  const write = (name, text) => {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text);
  };
  const quiet = { "workbench.startupEditor": "none", "chat.disableAIFeatures": true, "terminal.integrated.gpuAcceleration": "off", "files.autoSave": "off" };
  write("data/User/settings.json", JSON.stringify(quiet));
  // In a browser, a path is a setting of the machine that has the files.
  const configure = (settings) => write("data/Machine/settings.json", JSON.stringify(settings));
  configure({});
  Object.entries(files).forEach(([name, text]) => write(`my work/${name}`, text));

  const program = onPath("code-server");
  const env = { HOME: home, PATH: `${dirname(program)}:/usr/bin:/bin`, EXTENSIONS_GALLERY: "{}" };
  const options = ["--user-data-dir", join(home, "data"), "--disable-telemetry", "--disable-update-check"];
  execFileSync(program, [...options, "--install-extension", "terp.vsix"], { env });
  const server = spawn(program, [...options, "--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"], { env, detached: true });
  const base = await new Promise((found, failed) => {
    server.stdout.on("data", (said) => /listening on (http\S+)/.test(said) && found(/listening on (http\S+)/.exec(said)[1]));
    server.on("exit", failed);
  });

  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(60_000);
  await page.route((url) => !url.href.startsWith(base), (route) => route.abort());
  await page.goto(`${base}?folder=${encodeURIComponent(join(home, "my work"))}`);

  async function open(name) {
    await page.getByRole("treeitem", { name, exact: true }).first().dblclick();
    await page.locator(".tab.active", { hasText: name }).waitFor();
  }

  async function command(title) {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(`>${title}`);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
  }

  async function stop() {
    await browser.close();
    process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  return { page, configure, open, command, shows, stop };
}
