// Starts `pentad lsp` for the files of Pentad's languages.

import { workspace, type ExtensionContext } from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";

const LANGUAGES: readonly string[] = ["zscript", "monkey2", "jflat", "dice", "joao", "butter"];
const WATCHED = "**/{*.{zs,zsc,zc,txt,monkey2,wx,jf,dice,jao,butter,bf},pentad.toml}";

let client: LanguageClient | undefined;

async function sendSettings(): Promise<void> {
  const settings = { pentad: workspace.getConfiguration("pentad") };
  await client?.sendNotification("workspace/didChangeConfiguration", { settings });
}

export async function activate(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("pentad");
  const watcher = workspace.createFileSystemWatcher(WATCHED);
  context.subscriptions.push(watcher);
  const options: LanguageClientOptions = {
    documentSelector: LANGUAGES.map((language: string) => ({ scheme: "file", language })),
    initializationOptions: settings,
    synchronize: { fileEvents: watcher },
  };
  const server = { command: settings.get<string>("path", "pentad"), args: ["lsp"] };
  client = new LanguageClient("pentad", "Pentad", server, options);
  await client.start();
  context.subscriptions.push(workspace.onDidChangeConfiguration(sendSettings));
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
