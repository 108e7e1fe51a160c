// The language server, which starts when the first of its files is open.

import { workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { KINDS, kindByLanguage } from "./kinds";
import { findTerp, rubeDialect, strictness } from "./program";

/** It stays set after a failure, so that the user is told once. */
let started: Promise<LanguageClient | undefined> | undefined;

async function start(): Promise<LanguageClient | undefined> {
  const command = await findTerp();
  if (!command) return undefined;
  const documentSelector = KINDS.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const args = ["lsp", "--lang", rubeDialect(), ...strictness()];
  const client = new LanguageClient("terp", "terp", { command, args }, { documentSelector });
  // The client shows its own failure.
  return client.start().then(() => client, () => undefined);
}

export function startIfNeeded(): void {
  if (workspace.textDocuments.some(kindByLanguage)) started ??= start();
}

export async function stop(): Promise<void> {
  const stopping = started;
  started = undefined;
  await (await stopping)?.dispose();
}

export async function restart(): Promise<void> {
  await stop().finally(startIfNeeded);
}
