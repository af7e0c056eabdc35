// The active file's degrees of freedom, in the status bar.
import { Disposable, StatusBarAlignment, ThemeColor, Uri, window, workspace } from "vscode";

/** The server's `isostat/status` notification. */
export interface Status {
  uri: string;
  summary: string;
  /** Null while the file cannot be analysed. */
  dof: number | null;
  /** The worst among the file's diagnostics. */
  severity: "error" | "warning" | "info" | null;
}

export class StatusBar {
  readonly #item = window.createStatusBarItem(StatusBarAlignment.Left);
  readonly #statuses = new Map<string, Status>();
  readonly #owned = Disposable.from(
    this.#item,
    window.onDidChangeActiveTextEditor(() => this.#show()),
    workspace.onDidCloseTextDocument(({ uri }) => this.#statuses.delete(uri.toString())),
  );

  record(status: Status): void {
    this.#statuses.set(Uri.parse(status.uri).toString(), status);
    this.#show();
  }

  /** A count that no server keeps current must not stay in view. */
  clear(): void {
    this.#statuses.clear();
    this.#show();
  }

  dispose(): void {
    this.#owned.dispose();
  }

  #show(): void {
    const status = this.#statuses.get(window.activeTextEditor?.document.uri.toString() ?? "");
    if (!status) {
      this.#item.hide();
      return;
    }
    const { dof, severity, summary } = status;
    const isTrouble = severity === "error" || severity === "warning";
    const count = dof === null ? "not analysed" : `${dof} ${dof === 1 ? "freedom" : "freedoms"}`;
    this.#item.text = `$(${isTrouble ? severity : "gear"}) ${count}`;
    this.#item.backgroundColor = isTrouble ? new ThemeColor(`statusBarItem.${severity}Background`) : undefined;
    this.#item.tooltip = summary;
    this.#item.command = "workbench.actions.view.problems";
    this.#item.show();
  }
}
