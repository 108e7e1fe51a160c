// Finding terp, and the options that the settings ask for.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { promisify } from "node:util";

import { commands, window, workspace } from "vscode";

const FILE_NAME = process.platform === "win32" ? "terp.exe" : "terp";

function setting<T>(name: string, usual: T): T {
  return workspace.getConfiguration("terp").get(name, usual);
}

export function strictness(): string[] {
  return setting("strict", false) ? ["--strict"] : [];
}

export function rubeDialect(): string {
  return setting("rubeDialect", "rube");
}

/** Whole paths, since Windows would take a bare name from the folder that is open. */
function candidates(chosen: string): string[] {
  if (/[\\/]/.test(chosen)) {
    const folder = workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
    return [resolve(folder, chosen.replace(/^~(?=[\\/])/, homedir))];
  }
  // An editor that is started from a desktop may lack what a shell adds to the PATH.
  const usual = [".local", ".cargo"].map((tool) => join(homedir(), tool, "bin"));
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...usual];
  return folders.filter(isAbsolute).map((folder) => join(folder, chosen || FILE_NAME));
}

async function isTerp(path: string): Promise<boolean> {
  const answer = await promisify(execFile)(path, ["--version"], { timeout: 10_000 }).catch(() => undefined);
  return answer?.stdout.startsWith("terp ") ?? false;
}

/** If there is none, the user has been told. */
export async function findTerp(): Promise<string | undefined> {
  const chosen = setting("path", "").trim();
  for (const path of candidates(chosen)) {
    if (await isTerp(path)) return path;
  }
  const message = chosen
    ? `The setting terp.path is "${chosen}", which is not the terp program.`
    : 'terp was not found. This extension needs it: install it and run "terp: Restart Server", or say where it is in the setting terp.path.';
  void window
    .showErrorMessage(message, "Open Settings")
    .then((choice) => choice && commands.executeCommand("workbench.action.openSettings", "terp.path"));
  return undefined;
}
