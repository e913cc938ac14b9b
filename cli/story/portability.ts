/** Warnings about paths that work on this system, and would not on another or on a web server. */
import type { Diagnostic } from "../../mod.ts";
import { type Problem, warningAt } from "../../core/tools/mod.ts";
import type { StoryFolder } from "./folder.ts";
import { tolerantGraph } from "./reach.ts";
import { Spellings } from "./spelling.ts";
import type { Story } from "./story.ts";

const DEVICE = /^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)/i;

/** Of `written`, if the disk spells it otherwise. */
export function misspelling(written: string, spellings: Spellings): Problem | undefined {
  const real = spellings.of(written) ?? written;
  if (real === written) return undefined;
  const isAccent = real.normalize() === written.normalize();
  const difference = isAccent
    ? "its accents are stored in another way, composed or decomposed"
    : "the letter case differs";
  return {
    code: "path-spelling",
    message: `The file "${written}" is named "${real}" on disk: ${difference}.`,
    hint: `${
      isAccent ? "type the file's name again, or copy it here" : "write it as it is named"
    }; a web server or a game's own loader may not find it otherwise`,
  };
}

function refusalByWindows(step: string): string | undefined {
  const sign = /[<>:"|?*\\]/.exec(step)?.[0];
  if (sign) return `Windows allows no \`${sign}\` in a name`;
  if (/[. ]$/.test(step) && step !== "..") return "Windows drops a name's final dot or space";
  if (DEVICE.test(step)) return `Windows keeps the name ${DEVICE.exec(step)![1]} for a device`;
}

/** Of the file `written`, if another system cannot hold it. */
export function badName(written: string, spellings: Spellings): Problem | undefined {
  const name = spellings.of(written);
  if (name === undefined) return undefined;
  const code = "unportable-name";
  const twins = spellings.twinOf(name);
  if (twins) {
    const message = `On Windows or macOS, "${twins[0]}" and "${twins[1]}" are the same name.`;
    return { code, message, hint: "rename one of them" };
  }
  const cause = name.split("/").map(refusalByWindows).find(Boolean);
  if (cause) {
    return { code, message: `"${name}" cannot be copied everywhere: ${cause}.`, hint: "rename it" };
  }
}

/** For the files that have been read so far, of a story that was opened from the disk. */
export function pathWarnings(story: Story): Diagnostic[] {
  const spellings = new Spellings((story.files as StoryFolder).root);
  const names = [...story.loaded.keys()];
  const isSound = [story.entry.name, ...names].every((name) => !badName(name, spellings)) &&
    names.every((name) => !misspelling(name, spellings));
  if (isSound) return [];
  const { programs, loads } = tolerantGraph(story, names);
  const warnings = programs.map(({ source }) =>
    warningAt(source, badName(source.name, spellings), 0)
  );
  for (const [{ source, at, end }, files] of loads) {
    for (const { source: { name } } of files) {
      warnings.push(warningAt(source, misspelling(name, spellings), at, end));
    }
  }
  return warnings.flatMap((warning) => warning ? story.locate(warning) : []);
}
