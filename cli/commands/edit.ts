/** `anselme edit`: serves the editor for a folder, or writes it as a page that stands alone. */
import { basename, dirname, relative, resolve, sep } from "node:path";
import type { Limits } from "../../mod.ts";
import { kindOf } from "../../web/editor/files/kinds.ts";
import { defineCommand } from "../frame/command.ts";
import { commonOptions, switchOption, textOption, valueOption } from "../frame/options.ts";
import { exitOnInterrupt } from "../frame/process.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import { printNote } from "../io/report.ts";
import { shellPath } from "../io/shell.ts";
import { isInteractive, writeOut } from "../io/streams.ts";
import { findProject, isFolder, statOf } from "../story/find_project.ts";
import { refuseForeign } from "../story/formats.ts";
import { Output } from "../story/output.ts";
import { EDITOR } from "../story/output_kinds.ts";

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError("It must be a whole number from 0 to 65535.");
}

const startHint = (folder: string): string =>
  `start a story with \`anselme new ${shellPath(folder)}\``;

/** A folder that is named is taken as it is. Otherwise the project's is, if there is one. */
function locate(path: string | undefined): { folder: string; file?: string } {
  if (path !== undefined && statOf(path) === undefined) {
    throw new UsageError(`There is no folder ${path}.`, startHint(path));
  }
  const project = findProject(path ?? ".");
  if (path === undefined) return { folder: dirname(project ?? ".") };
  if (isFolder(path)) {
    if (project !== undefined && resolve(dirname(project)) !== resolve(path)) {
      const whole = `anselme edit ${shellPath(dirname(project))}`;
      printNote(`${path} is only a part of a project. \`${whole}\` opens all of it.`);
    }
    return { folder: path };
  }
  const folder = dirname(project ?? path);
  const file = relative(folder, path).replaceAll(sep, "/");
  if (kindOf(file) !== undefined) return { folder, file };
  refuseForeign(path, "edit");
  throw new UsageError(`${path} is not a story's file.`, "name a folder, or an .ans file");
}

async function writeEditor(
  output: string,
  force: boolean | undefined,
  limits: Limits,
): Promise<ExitCode> {
  if (!/\.html?$/i.test(output)) {
    throw new UsageError(`${output} is not the name of a web page.`, "as in `-o editor.html`");
  }
  const guarded = new Output(output, EDITOR, { force, makesFolders: true });
  guarded.write(await (await import("../edit/page.ts")).renderEditor(limits));
  printNote(`Wrote ${output}. Open it in a browser; it keeps its files there.`);
  return Exit.done;
}

export const command = defineCommand({
  summary: "write a story in the browser, with the game playing beside the text",
  details: "It saves to the folder's own files as you type, until you stop it with Ctrl-C.",
  arguments: { "[folder]": "the story's folder, or a file in it (default: the project here)" },
  options: {
    output: textOption("-o, --output <file>", "write the editor as one page that needs no server"),
    force: commonOptions.force,
    port: valueOption("--port <number>", "listen on this port of 127.0.0.1", parsePort),
    addressOnly: switchOption("--address-only", "print the address, and open no browser"),
  },
  examples: ["anselme edit", "anselme edit my-game", "anselme edit -o editor.html"],
  async run([path], { output, force, port, addressOnly, limits }): Promise<ExitCode> {
    if (output !== undefined) {
      if (path === undefined && port === undefined) return await writeEditor(output, force, limits);
      throw new UsageError(
        "The page that `-o` writes holds no story and needs no server, so it takes no folder or port.",
        "to move a story into it, import a zip of the story's folder there",
      );
    }
    const { folder, file } = locate(path);
    const disk = new (await import("../edit/disk.ts")).Disk(folder);
    if (!disk.list().some(([name]) => kindOf(name) === "story")) {
      if (path !== undefined) refuseForeign(path, "edit");
      throw new UsageError(`There is no .ans file in ${disk.root}.`, startHint(path ?? "my-game"));
    }
    const { renderEditor } = await import("../edit/page.ts");
    const page = await renderEditor(limits, { name: basename(disk.root), path: disk.root, file });
    const address = await new (await import("../edit/server.ts")).EditorServer(disk, page)
      .listen(port);
    exitOnInterrupt();
    printNote(`Editing ${disk.root}. Leave this running while you write; Ctrl-C stops it.`);
    writeOut(`${address}\n`);
    if (isInteractive() && !addressOnly) {
      (await import("../edit/browser.ts")).openInBrowser(address);
    }
    return await new Promise(() => {});
  },
});
