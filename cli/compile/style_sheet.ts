/** The writer's style sheet, with the files that it names packed. */
import { posix } from "node:path";
import { type CSSToken, tokenize, TokenType } from "@csstools/css-tokenizer";
import { UsageError } from "../io/exit.ts";
import { OutsideRoot, type StoryFolder } from "../story/folder.ts";
import { MediaFolder } from "../story/media.ts";
import type { Story } from "../story/story.ts";
import type { Assets } from "./assets.ts";

/** The functions in which a string is an address. */
const TAKES_ADDRESS = /^(url|src|image|(-webkit-)?image-set)$/i;

function read(folder: StoryFolder, path: string): string {
  try {
    const text = folder.read(folder.nameOf(path));
    if (text !== undefined) return text;
  } catch (error) {
    if (!(error instanceof OutsideRoot)) throw error;
    throw new UsageError(
      `The style sheet ${path} ${error.verb} outside the story's folder.`,
      "move it there, or name a wider folder with `--root`",
    );
  }
  throw new UsageError(`There is no style sheet ${path}.`);
}

function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Gives what can stand in a `<style>`. Throws a `UsageError` for a file that it cannot pack. */
export function packStyleSheet(story: Story, path: string, assets: Pick<Assets, "add">): string {
  const folder = story.files as StoryFolder;
  const media = new MediaFolder(story);
  const home = posix.dirname(folder.nameOf(path));
  // As the browser will read it, or the policy's hash of it would not match.
  const css = read(folder, path).replace(/\r\n?/g, "\n").replaceAll("\0", "\ufffd");
  const refuse = ([, , at]: CSSToken, message: string, hint?: string): never => {
    throw new UsageError(`${path}:${css.slice(0, at).split("\n").length}: ${message}`, hint);
  };
  const packed = (token: CSSToken, address: string): string | undefined => {
    if (/^(data:|#|$)/i.test(address)) return undefined;
    const [, file, fragment = ""] = /^([^?#]*)[^#]*(#[\w-]+)?/.exec(address)!;
    const isAddress = /^(\w{2,}:|\/\/)/.test(file);
    const from = file.startsWith("/") ? "." : home;
    const found = media.find(isAddress ? file : posix.join(from, unescaped(file)), "image", "font");
    if (typeof found === "string") return `"${assets.add(found)}${fragment}"`;
    // A path in a style sheet starts from the sheet, not from the root.
    const near = media.nearest(file, "image", "font");
    const isMissing = found.message.startsWith("There is no");
    const guess = near && `did you mean "${posix.relative(home, near)}"?`;
    return refuse(token, found.message, isMissing ? guess : found.hint);
  };
  const open: string[] = [];
  const rewritten = (token: CSSToken): string | undefined => {
    switch (token[0]) {
      case TokenType.Function:
        return void open.push(token[4].value);
      case TokenType.OpenParen:
        return void open.push("");
      case TokenType.CloseParen:
        return void open.pop();
      case TokenType.AtKeyword:
        return token[4].value.toLowerCase() !== "import" ? undefined : refuse(
          token,
          "A page cannot `@import`: it has one style sheet, and asks no other host for anything.",
          "copy the rules into this file, and any font into the story's folder",
        );
      case TokenType.BadURL:
        return refuse(token, "This `url(…)` cannot be read.", "put the file's name in quotes");
      case TokenType.URL: {
        const address = packed(token, token[4].value);
        return address && `url(${address})`;
      }
      case TokenType.String:
        return TAKES_ADDRESS.test(open.at(-1) ?? "") ? packed(token, token[4].value) : undefined;
    }
  };
  const sheet = tokenize({ css }).map((token) => rewritten(token) ?? token[1]).join("");
  // To CSS, `\/` is a slash. To HTML, it ends no element.
  return sheet.replace(/<\/(?=style)/gi, "<\\/");
}
