// @ts-check
// Starts `yo lsp` for the four languages.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const command = vscode.workspace.getConfiguration("yo").get("path", "yo");
  const documentSelector = ["yo", "youlang", "yail", "yue"].map((language) => ({ scheme: "file", language }));
  const client = new LanguageClient("yo", "Yo", { command, args: ["lsp"] }, { documentSelector });
  context.subscriptions.push(client);
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install yo, or give its path in the setting yo.path.`);
  }
};
