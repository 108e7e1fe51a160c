// Running and tracing a file, in a terminal, where the program can also read what is typed.

import { basename, dirname } from "node:path";

import { ProcessExecution, Task, TaskScope, type TextDocument, tasks, window, workspace } from "vscode";

import { type Kind, kindByExtension, kindByLanguage } from "./kinds";
import { findTerp, rubeDialect, strictness } from "./program";

function languageOptions(kind: Kind | undefined, document: TextDocument): string[] | undefined {
  switch (kind) {
    case "microcaml":
      return ["--lang", "microcaml"];
    case "rube":
      return ["--lang", rubeDialect()];
    case "terp-scheme":
      // With no option, the text decides the dialect.
      return kindByExtension(document) === kind ? [] : ["--lang", "sicp"];
    default:
      return undefined;
  }
}

export async function runFile(command: "run" | "trace", document: TextDocument | undefined): Promise<void> {
  const options = document && languageOptions(kindByLanguage(document) ?? kindByExtension(document), document);
  if (!options) {
    void window.showErrorMessage(`To ${command} a program, first open one in MicroCaml, Rube or Scheme.`);
    return;
  }
  const terp = await findTerp();
  const file = terp && (document.isDirty || document.isUntitled ? await workspace.save(document.uri) : document.uri);
  if (!file) return;
  // As for the server, so that `load` reaches the same files.
  const folder = workspace.getWorkspaceFolder(file);
  const path = folder ? workspace.asRelativePath(file, false) : basename(file.fsPath);
  const words = [command, ...options, ...strictness(), "--", path];
  const execution = new ProcessExecution(terp, words, { cwd: folder?.uri.fsPath ?? dirname(file.fsPath) });
  const task = new Task({ type: "terp" }, folder ?? TaskScope.Workspace, `${command} ${path}`, "terp", execution, []);
  task.presentationOptions = { clear: true, showReuseMessage: false };
  await tasks.executeTask(task);
}
