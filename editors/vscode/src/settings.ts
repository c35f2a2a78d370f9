import * as vscode from "vscode";
import { workshopFolder } from "./workshop.ts";

export function affectsServer(change: vscode.ConfigurationChangeEvent): boolean {
  return ["syncline", "latex-workshop.latex.outDir"].some((name) =>
    change.affectsConfiguration(name)
  );
}

/** The language server's settings for a file or a folder. None of them names a program. */
export function serverSettings(scope?: vscode.Uri): object {
  const { getConfiguration, getWorkspaceFolder, workspaceFolders } = vscode.workspace;
  const own = getConfiguration("syncline", scope);
  const outDir = getConfiguration("latex-workshop", scope).get("latex.outDir");
  const folder = scope && getWorkspaceFolder(scope) || workspaceFolders?.[0];
  return {
    sharpen: own.get("sharpen"),
    pdf: own.get("pdf"),
    pathMap: own.get("pathMap"),
    origins: own.get("origins"),
    buildFolders: [
      own.get("buildFolders"),
      typeof outDir === "string" ? workshopFolder(outDir, folder?.uri.fsPath) : [],
    ].flat(),
    // The extension tells of the cursor itself, and has a status item for the messages.
    follow: false,
    messages: false,
  };
}
