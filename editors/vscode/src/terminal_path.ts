import { delimiter } from "node:path";
import * as vscode from "vscode";

export async function addToPath(): Promise<void> {
  await vscode.workspace.getConfiguration("syncline")
    .update("addToPath", true, vscode.ConfigurationTarget.Global);
  vscode.window.showInformationMessage(
    "New terminals have the syncline command. The setting syncline.addToPath turns this off.",
  );
}

/** It is set at each activation, because an upgrade moves the extension's folder. */
export function keepTerminalPath(
  variables: vscode.EnvironmentVariableCollection,
  bin: string,
): vscode.Disposable {
  const update = (): void => {
    if (!vscode.workspace.getConfiguration("syncline").get("addToPath")) {
      return variables.clear();
    }
    variables.description = "Adds the syncline command";
    // Again after the shell's profile, which may have set the PATH anew.
    const when = { applyAtProcessCreation: true, applyAtShellIntegration: true };
    variables.prepend("PATH", bin + delimiter, when);
  };
  update();
  return vscode.workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration("syncline.addToPath")) update();
  });
}
