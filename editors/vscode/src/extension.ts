import { type ExtensionContext, type TextDocument, type Uri, commands, window, workspace } from "vscode";

import { adopt, offerToAdopt } from "./kinds";
import { runFile } from "./run";
import { restart, startIfNeeded, stop } from "./server";

/** A button names its editor's file. The palette names none. */
async function meant(file?: Uri): Promise<TextDocument | undefined> {
  return file ? workspace.openTextDocument(file) : window.activeTextEditor?.document;
}

export function activate(context: ExtensionContext): void {
  const opened = (document: TextDocument): void => {
    startIfNeeded();
    void offerToAdopt(document, context.workspaceState);
  };
  context.subscriptions.push(
    commands.registerCommand("terp.run", async (file?: Uri) => runFile("run", await meant(file))),
    commands.registerCommand("terp.trace", async (file?: Uri) => runFile("trace", await meant(file))),
    commands.registerCommand("terp.adopt", async () => adopt(await meant())),
    commands.registerCommand("terp.restart", restart),
    workspace.onDidOpenTextDocument(opened),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("terp") && restart()),
    workspace.onDidGrantWorkspaceTrust(restart),
  );
  workspace.textDocuments.forEach(opened);
}

export const deactivate = stop;
