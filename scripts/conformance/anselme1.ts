/**
 * Runs the suite of Anselme 1: `deno run -A scripts/conformance/anselme1.ts DIR [PATTERN]`. Each case
 * is played directly, after `import`, and with a save and a restore at every event. Its text, its
 * options and its tags must be the recorded ones, and the checker must find no error in one that runs.
 */
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { AnselmeError, defaultLimits, Session, type TextLine } from "../../mod.ts";
import { anselme1 } from "../../cli/import/anselme1.ts";
import { checkStory } from "../../cli/story/check.ts";
import { openStory } from "../../cli/story/open.ts";
import type { Story } from "../../cli/story/story.ts";

type Parts = readonly { readonly text: string; readonly tags: object }[];

interface Recorded {
  readonly choices: readonly number[];
  readonly host?: boolean;
  readonly events: readonly {
    readonly type: string;
    readonly lines?: readonly string[];
    readonly options?: readonly string[];
    readonly parts: Parts | readonly Parts[];
  }[];
  readonly ends: string;
}

interface Event {
  readonly type: string;
  readonly texts?: readonly string[];
  readonly tags?: unknown;
}

/** These flush or offer an option inside `{…}`. They must get a warning, and play to their end. */
const CUT = /line interpolation with (choice event|event flush)\.ans$/;

const tidy = (text: string): string => text.replace(/ +/g, " ").replace(/^ | $/g, "");

function tagsOf(parts: Parts): unknown[] {
  return parts.flatMap(({ text, tags }) =>
    [...text.replaceAll(" ", "")].map((character) => [character, JSON.parse(JSON.stringify(tags))])
  );
}

function expectedOf({ events, ends }: Recorded): Event[] {
  const all = events.map(({ type, lines, options, parts }) => ({
    type,
    texts: lines ?? options,
    tags: lines ? tagsOf(parts as Parts) : (parts as Parts[]).map(tagsOf),
  }));
  return [...all, { type: ends }];
}

function play(story: Story, choices: readonly number[], hops: boolean): Event[] {
  const open = (): Session =>
    new Session(story.program(), {
      ...story.stateOptions(),
      setup: (state) => story.prepare(state),
    });
  const texts = (lines: readonly TextLine[]): string[] => lines.map(({ text }) => tidy(text));
  const events: Event[] = [];
  const answers = [...choices];
  for (let session = open();;) {
    let event = session.step();
    if (hops && event.type === "choice") {
      const save = session.save();
      (session = open()).restore(save);
      event = session.step();
    }
    if (event.type === "text") {
      const lines = texts(event.lines).filter((line) => line !== "");
      const tags = tagsOf(event.lines.flatMap(({ parts }) => parts));
      if (lines.length > 0) events.push({ type: "text", texts: lines, tags });
    } else if (event.type === "choice") {
      const tags = event.options.map(({ parts }) => tagsOf(parts));
      events.push({ type: "choice", texts: texts(event.options), tags });
      event.options[(answers.shift() ?? 1) - 1].choose();
    } else return [...events, { type: event.type }];
  }
}

async function verify(suite: string, file: string, folder: string): Promise<void> {
  const path = join(suite, file);
  const recorded: Recorded = JSON.parse(readFileSync(path.replace(/ans$/, "json"), "utf8"));
  const warnings: string[] = [];
  const options = {
    limits: defaultLimits,
    host: recorded.host ? join(suite, "host.ans") : undefined,
    warn: ({ code }: { code: string }): void => void warnings.push(code),
  };
  const ways: Record<string, () => Promise<Story>> = {
    directly: () => openStory(path, options),
    imported: async () => {
      await anselme1.run(path, { ...options, output: folder, force: true });
      return await openStory(join(folder, file.replace(/.*[\\/]/, "")), options);
    },
  };
  for (const [way, open] of Object.entries(ways)) {
    const story = await open().catch((error) => {
      if (!(error instanceof AnselmeError)) throw error;
      assert.deepEqual([{ type: "error" }], expectedOf(recorded), `${way}: ${error.message}`);
    });
    if (!story) continue;
    if (recorded.ends !== "error") {
      const errors = checkStory(story).filter(({ severity }) => severity === "error");
      assert.deepEqual(errors.map(({ message }) => message), []);
    }
    for (const hops of [false, true]) {
      const events = play(story, recorded.choices, hops);
      if (!CUT.test(file)) assert.deepEqual(events, expectedOf(recorded));
      else assert.ok(warnings.includes("not-converted") && events.at(-1)!.type === recorded.ends);
    }
  }
}

const [suite, pattern = ""] = process.argv.slice(2);
const cases = readdirSync(suite, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".json") && new RegExp(pattern).test(name))
  .map((name) => name.replace(/json$/, "ans")).sort();
const folder = mkdtempSync(join(tmpdir(), "anselme1-"));
let failed = 0;
for (const file of cases) {
  await verify(suite, file, folder).catch((error) => {
    failed++;
    console.log(
      `FAIL ${file}\n${error instanceof assert.AssertionError ? error.message : error.stack}`,
    );
  });
}
rmSync(folder, { recursive: true });
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 && cases.length > 0 ? 0 : 1;
