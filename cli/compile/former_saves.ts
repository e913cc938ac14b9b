/** Finds what a story saved under its title, before it had an `id` to be filed under. */
import { existsSync } from "node:fs";
import { isOtherStory, isRefusal, resume } from "../../core/tools/mod.ts";
import { UsageError } from "../io/exit.ts";
import { printNote } from "../io/report.ts";
import { writeFileAtomic } from "../io/write.ts";
import { readSave, SaveFile } from "../player/save_file.ts";
import { startSession, WORDS } from "../player/session.ts";
import type { Story } from "../story/story.ts";

/** Copies, and does not move: another story of this title may be the owner, or an older release. */
export function inheritSave(formerPath: string, path: string, story: Story): void {
  if (existsSync(path) || !existsSync(formerPath)) return;
  const [former, own] = [new SaveFile(formerPath), new SaveFile(path)];
  const { limits, edition } = story.settings;
  const kept = former.keptSaves(limits);
  for (const source of [formerPath, former.backupPath]) {
    let save: string;
    try {
      save = readSave(source, limits);
      resume(startSession(story), { save, kept }, { edition });
    } catch (error) {
      if (isOtherStory(error)) return;
      if (isRefusal(error) || error instanceof UsageError) continue;
      throw story.locateError(error);
    }
    if (source !== formerPath) printNote(WORDS.olderSave);
    for (const [name, text] of kept) writeFileAtomic(own.keptPath(name), text);
    return writeFileAtomic(path, save);
  }
  printNote(WORDS.unreadable);
}
