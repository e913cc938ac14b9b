/** Plays generated code for a few events under tight limits, and notes what it says. */
import { type Diagnostic, type Limits, State, type StoryEvent } from "../../mod.ts";

/** Small enough that a runaway input costs a few milliseconds. */
export const TIGHT_LIMITS: Partial<Limits> = {
  steps: 5000,
  callDepth: 200,
  valueSize: 20_000,
  bufferedEvents: 1000,
  loadDepth: 8,
};

const MOST_EVENTS = 60;

interface Steppable {
  readonly active: boolean;
  step(): StoryEvent;
}

/** The first events of a story, with the options taken in turn. */
export function* someEvents(story: Steppable): Generator<StoryEvent> {
  for (let count = 0; count < MOST_EVENTS && story.active; count++) {
    const event = story.step();
    if (event.type === "choice") {
      const open = event.options.filter(({ disabled }) => !disabled);
      open[count % open.length].choose();
    }
    yield event;
  }
}

const isLimit = ({ code }: Diagnostic): boolean => code.startsWith("limit-");

/** All that a host could see of `code`, or null if it runs into a limit. */
export function transcript(code: string, fastPaths: boolean): string[] | null {
  const state = new State({ fastPaths, limits: TIGHT_LIMITS }).branch();
  const seen: string[] = [];
  state.run(code);
  for (const event of someEvents(state)) {
    if (event.type === "error" && isLimit(event.error)) return null;
    if (event.type === "error") seen.push(`error ${event.error.code} ${event.error.line}`);
    if (event.type === "return") seen.push(`return ${state.format([event.raw, state.persistent])}`);
    const lines = event.type === "text"
      ? event.lines
      : event.type === "choice"
      ? event.options
      : [];
    if (lines.length > 0) seen.push(`${event.type} ${lines.map(({ raw }) => raw).join()}`);
  }
  return seen;
}
