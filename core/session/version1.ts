/**
 * A save of version 1 has no snapshot, so it is replayed. It does have the persistent data as last
 * merged: where the replay comes to other values, the saved ones are put in at that merge.
 */
import { inside } from "../api/state.ts";
import { scriptOfKey } from "../place/keys.ts";
import { loadData } from "../save/saves.ts";
import { Branch } from "../vm/branch.ts";
import { format } from "../vm/values/format.ts";
import type { Pair } from "../vm/values/value.ts";
import type { Journal } from "./journal.ts";
import { Playthrough } from "./playthrough.ts";
import { replay, type Replayed } from "./replay.ts";
import type { Story } from "./story.ts";
import { Timeline } from "./timeline.ts";

function entriesIn(data: string, root: Branch): Pair[] {
  const aside = new Branch(root.runtime, root);
  loadData(data, aside);
  return [...aside.persistent.own.values()];
}

function differing(saved: readonly Pair[], root: Branch): Pair[] {
  return saved.filter(({ name, value }) =>
    root.meter.apart(() => format(root.persisted(name), root) !== format(value, root))
  );
}

function overwrite(play: Playthrough, data: string, branch: Branch): void {
  for (const { name, value } of differing(entriesIn(data, branch), branch)) {
    branch.persist(name, value);
  }
  // The places before have the values of the replay.
  play.marker.timeline = new Timeline();
  play.since = play.turns.length + 1;
}

/** `afterMerge` is also called once at the start. */
function replayWatching(
  story: Story,
  journal: Journal,
  afterMerge: (play: Playthrough, root: Branch) => void,
): Replayed {
  const play = new Playthrough(story, journal).begin();
  const root = inside.branch(play.root);
  afterMerge(play, root);
  play.marker.log.onMerged = () => afterMerge(play, root);
  const replayed = replay(play, journal, {});
  play.marker.log.onMerged = () => {};
  return replayed;
}

export function replayVersion1(story: Story, journal: Journal, data: string): Replayed {
  // An edit may have added checkpoints, so the merge is found by the progress that the scripts had.
  let progress: Pair[] | undefined;
  let found: { merges: number; agrees: boolean } | undefined;
  let last = { merges: 0, agrees: true };
  let saved: Pair[] = [];
  const first = replayWatching(story, journal, (play, root) => {
    if (progress === undefined) saved = entriesIn(data, root);
    progress ??= saved.filter(({ name }) =>
      typeof name === "string" && scriptOfKey(name) !== undefined
    );
    const isThere = differing(progress, root).length === 0;
    last = { merges: play.branch.merges, agrees: isThere && differing(saved, root).length === 0 };
    if (isThere && (last.agrees || !found?.agrees)) found = last;
  });
  const { merges, agrees } = found ?? last;
  if (agrees || first.obstacle !== null) return first;
  // What the first replay has asked of the game is in its journal now.
  const mended = replayWatching(
    story,
    first.play.journal(),
    (play, root) => play.branch.merges === merges && overwrite(play, data, root),
  );
  if (mended.obstacle === null) return { ...first, play: mended.play };
  const { play } = replayWatching(story, first.play.journal(), () => {});
  overwrite(play, data, play.branch);
  return { ...first, play };
}
