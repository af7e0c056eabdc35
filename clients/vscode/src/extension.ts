// Starts `isostat serve` for designs and robot models. Everything else is ordinary LSP.
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";

import { type Status, StatusBar } from "./status";

// MJCF files are plain *.xml, so the server gets all XML, and leaves alone what is not a model.
const documentSelector = [
  { pattern: "**/*.isostat.{json,jsonc}" },
  { pattern: "**/*.{urdf,sdf}" },
  { language: "xml" },
];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const bar = new StatusBar();
  let started = Promise.resolve();
  // One at a time, or two quick restarts would leave a server behind.
  const restart = (): Promise<void> => (started = started.then(deactivate).then(() => start(bar)));
  context.subscriptions.push(
    bar,
    commands.registerCommand("isostat.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("isostat.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  // A server that has failed cannot be stopped, and need not be.
  await client?.dispose().catch(() => undefined);
  client = undefined;
}

async function start(bar: StatusBar): Promise<void> {
  const command = workspace.getConfiguration("isostat").get("path", "isostat");
  const options = { documentSelector, initializationOptions: { status: true } };
  client = new LanguageClient("isostat", { command, args: ["serve", "--stdio"] }, options);
  client.onNotification("isostat/status", (status: Status) => bar.record(status));
  client.onDidChangeState(({ newState }) => newState === State.Running || bar.clear());
  try {
    await client.start();
  } catch {
    void window.showErrorMessage("isostat did not start. Put it on the PATH, or give its path as isostat.path.");
  }
}
