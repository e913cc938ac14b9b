/**
 * Prints the median time in milliseconds that `watch` takes from the saving of `novel`, with
 * 500 choices made, to the rows of the new screen. Only the write to a terminal is left out.
 */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ChoiceEvent, defaultLimits, type Session } from "../../mod.ts";
import { renderOption } from "../../cli/terminal/render.ts";
import { readDraft } from "../../cli/watch/draft.ts";
import { FileWatcher } from "../../cli/watch/file_watcher.ts";
import { renderPlace, renderStatus } from "../../cli/watch/view.ts";
import { novel, pick, SIZES } from "./workloads.ts";

const CHOICES = 500;
const SAVES = 11;
const LAYOUT = { width: 100, color: true };
const HEIGHT = 40;

function nextChoice(session: Session): ChoiceEvent {
  while (true) {
    const event = session.step();
    if (event.type === "choice") return event;
  }
}

async function measure(file: string, watcher: FileWatcher): Promise<number[]> {
  const story = novel(SIZES.novel).anselme;
  const options = { limits: defaultLimits, seed: 1, onRead: watcher.track };
  writeFileSync(file, story);
  let changed = watcher.startRound();
  let session = (await readDraft(file, options)).session!;
  for (let turn = 0; turn < CHOICES; turn++) {
    const choice = nextChoice(session);
    choice.options[pick(turn, choice.options.length)].choose();
  }
  nextChoice(session);

  const times: number[] = [];
  for (let save = 0; save < SAVES; save++) {
    const edit = `(draft ${save})`;
    const edited = story.replace(`over camp ${CHOICES + 1},`, `$& ${edit}`);
    await new Promise((resolve) => setTimeout(resolve, 100));
    writeFileSync(file, edited);
    const start = performance.now();
    await new Promise((resolve) => changed.addEventListener("abort", resolve));
    changed = watcher.startRound();
    const draft = await readDraft(file, options, session);
    session = draft.session!;
    const screen = [
      ...renderPlace(draft, LAYOUT, HEIGHT),
      ...nextChoice(session).options.flatMap((option) => renderOption(option, LAYOUT)),
      ...renderStatus(file, draft, LAYOUT),
    ].join("\n");
    times.push(performance.now() - start);
    if (!screen.includes(edit) || session.choices.length !== CHOICES) {
      throw new Error(`The screen does not show the edit at the same place:\n${screen}`);
    }
  }
  return times;
}

const folder = mkdtempSync(join(tmpdir(), "anselme-bench-"));
const watcher = new FileWatcher();
try {
  const times = await measure(join(folder, "novel.ans"), watcher);
  console.log(times.sort((a, b) => a - b)[SAVES >> 1].toFixed(1));
} finally {
  await watcher.close();
  rmSync(folder, { recursive: true });
}
