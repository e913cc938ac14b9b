/**
 * Plays a conformance case in a session: straight through, or saving and restoring into a new one
 * at every event, perhaps with a comment added each time. All three must give the same transcript.
 */
import { type Loader, Session, type State, type StoryEvent } from "../../mod.ts";

/** Some cases never end by themselves. */
const MOST_EVENTS = 300;

function setup(state: State): void {
  state.define("interrupt", "()", function () {
    this.interrupt();
  });
  state.define("interrupt", "(code::is string)", function (code: string) {
    this.interrupt(code, { source: "interrupt" });
  });
  state.define("wait", "(duration::is number)", (duration) => state.pause("wait", duration));
  state.define("serialize", "(value)", function (value) {
    return this.serialize(value);
  }, { raw: true });
  state.define("deserialize", "(str::is string)", function (text: string) {
    return this.deserialize(text);
  });
  state.define("run in new branch", "(code)", (code: string) => {
    const branch = state.branch();
    for (branch.run(code); branch.active;) branch.step();
    branch.merge();
  });
}

function choiceIn(session: Session, count: number): number {
  try {
    return (Number(session.state.evalLocal("choice")) - 1) % count || 0;
  } catch {
    return 0;
  }
}

function describe(event: StoryEvent, { state }: Session): string {
  switch (event.type) {
    case "text":
    case "choice":
      return (event.type === "text" ? event.lines : event.options).map(({ raw, id }) =>
        `${id} ${state.format(raw)}`
      ).join("\n");
    case "return":
      return state.format(event.raw);
    case "error":
      return `${event.error.code} at line ${event.error.line}`;
    case "custom":
      return JSON.stringify(event.data);
    case "interrupt":
      return "";
  }
}

export type Way = "straight" | "saved" | "updated";

export function sessionTranscript(
  file: string,
  text: string,
  options: { load: Loader; fastPaths: boolean },
  way: Way,
): string {
  const hops = way !== "straight";
  let edits = 0;
  const open = (): Session =>
    new Session(way === "updated" ? `${text}\n// ${edits++}` : text, {
      ...options,
      source: file,
      setup,
    });
  const output: string[] = [];
  let session = open();
  const hop = (): void => {
    if (!hops) return;
    const save = session.save();
    const { outcome } = (session = open()).restore(save);
    if (outcome !== (way === "saved" ? "exact" : "replayed")) {
      output.push(`--# restored as ${outcome} #--`);
    }
  };
  for (let count = 0; session.active && count < MOST_EVENTS; count++) {
    let event = session.step();
    if (hops && (event.type === "choice" || event.type === "custom")) {
      hop();
      event = session.step();
    }
    output.push(`--- ${event.type} ---`, describe(event, session));
    if (event.type === "error") return `${output.join("\n")}\n`;
    if (event.type === "choice") {
      event.options.at(choiceIn(session, event.options.length))!.choose();
    }
    if (event.type === "custom") event.resolve();
    hop();
  }
  return `${[...output, session.state.format(session.state.persistent)].join("\n")}\n`;
}
