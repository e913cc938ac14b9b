/** What VS Code reads before any code runs: the extension's `package.json`, and the files it names. */
import { PROJECT_FILE } from "../../core/tools/mod.ts";
import project from "../../package.json" with { type: "json" };
import { FILES, LANGUAGE, LIBRARY_SETTING, PREVIEW_COMMAND } from "./extension/names.ts";
import { CONFIGURATION } from "./language/configuration.ts";
import { GRAMMAR, SCOPE } from "./language/grammar.ts";
import { SNIPPETS } from "./language/snippets.ts";

const IN_A_STORY = `resourceLangId == ${LANGUAGE}`;

export const MANIFEST = {
  name: "anselme",
  publisher: project.name,
  displayName: "Anselme",
  description: "Write branching dialogue in Anselme 2: colours, checks, completion and a preview",
  version: project.version,
  license: project.license,
  categories: ["Programming Languages", "Snippets"],
  engines: { vscode: project.devDependencies["@types/vscode"].replace("~", "^") },
  main: `./${FILES.main}`,
  activationEvents: [`onLanguage:${LANGUAGE}`, `workspaceContains:${PROJECT_FILE}`],
  capabilities: {
    // A story can do nothing to the machine, and no setting names a program to run.
    untrustedWorkspaces: { supported: true },
    virtualWorkspaces: { supported: "limited", description: "Only files on disk are checked." },
  },
  contributes: {
    languages: [{
      id: LANGUAGE,
      aliases: ["Anselme"],
      extensions: [".ans"],
      configuration: "./language-configuration.json",
    }],
    grammars: [{ language: LANGUAGE, scopeName: SCOPE, path: "./anselme.tmLanguage.json" }],
    snippets: [{ language: LANGUAGE, path: "./snippets.json" }],
    commands: [{
      command: PREVIEW_COMMAND,
      category: "Anselme",
      title: "Open Preview",
      icon: "$(play)",
    }],
    menus: {
      "editor/title": [{ command: PREVIEW_COMMAND, when: IN_A_STORY, group: "navigation" }],
      "explorer/context": [{ command: PREVIEW_COMMAND, when: IN_A_STORY, group: "navigation" }],
    },
    keybindings: [{
      command: PREVIEW_COMMAND,
      key: "ctrl+k v",
      mac: "cmd+k v",
      when: `editorTextFocus && editorLangId == ${LANGUAGE}`,
    }],
    configuration: {
      title: "Anselme",
      properties: {
        [LIBRARY_SETTING]: {
          type: "string",
          enum: ["enUS", "frFR"],
          default: "enUS",
          description: "The language of the standard library's names, as with --stdlib.",
        },
      },
    },
    configurationDefaults: {
      [`[${LANGUAGE}]`]: {
        "editor.wordWrap": "on",
        "editor.wrappingIndent": "indent",
        "editor.insertSpaces": false,
        "editor.wordBasedSuggestions": "off",
        // Curly quotes, dashes and no-break spaces are ordinary in prose.
        "editor.unicodeHighlight.includeStrings": false,
      },
    },
  },
};

/** By file name. */
export const JSON_FILES: Readonly<Record<string, object>> = {
  "package.json": MANIFEST,
  "language-configuration.json": CONFIGURATION,
  "anselme.tmLanguage.json": GRAMMAR,
  "snippets.json": SNIPPETS,
};
