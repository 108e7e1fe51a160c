// Which files are terp's. Some extensions belong to other tools too, and are taken only when the user asks.

import { extname } from "node:path";

import { ConfigurationTarget, type Memento, type TextDocument, window, workspace } from "vscode";

/** The editor's name for each language, with the extensions by which terp knows it. */
const EXTENSIONS = {
  microcaml: [".mc"],
  rube: [".ru"],
  "terp-scheme": [".scm", ".ss", ".rkt"],
  "terp-grammar": [".lalrpop", ".bnf", ".ebnf", ".cfg"],
  "terp-yacc": [".y", ".yy", ".ypp", ".mly"],
};

export type Kind = keyof typeof EXTENSIONS;
export const KINDS = Object.keys(EXTENSIONS) as Kind[];

export function kindByLanguage(document: TextDocument): Kind | undefined {
  return KINDS.find((kind) => kind === document.languageId);
}

export function kindByExtension(document: TextDocument): Kind | undefined {
  return KINDS.find((kind) => EXTENSIONS[kind].includes(extname(document.fileName).toLowerCase()));
}

/** Gives terp all files with this one's extension, in the folder that is open, or everywhere if none is. */
export async function adopt(document: TextDocument | undefined): Promise<void> {
  const kind = document && kindByExtension(document);
  if (!kind) {
    void window.showErrorMessage(`First open a file that ends in one of ${Object.values(EXTENSIONS).flat().join(" ")}`);
    return;
  }
  const files = workspace.getConfiguration("files");
  const known = files.inspect<Record<string, string>>("associations");
  const [target, others] = workspace.workspaceFolders
    ? [ConfigurationTarget.Workspace, known?.workspaceValue]
    : [ConfigurationTarget.Global, known?.globalValue];
  await files.update("associations", { ...others, [`*${extname(document.fileName)}`]: kind }, target);
}

/** Asks once about a kind of file that no other tool has claimed. */
export async function offerToAdopt(document: TextDocument, memory: Memento): Promise<void> {
  const extension = extname(document.fileName);
  const key = `asked about ${extension}`;
  if (document.languageId !== "plaintext" || document.uri.scheme !== "file") return;
  if (!kindByExtension(document) || memory.get(key)) return;
  void memory.update(key, true);
  const question = `Use terp for ${extension} files${workspace.workspaceFolders ? " in this workspace" : ""}?`;
  if ((await window.showInformationMessage(question, "Yes", "No")) === "Yes") await adopt(document);
}
