/** Runs one conformance case through the public API, and writes down what happens. */
import {
  AnselmeError,
  type Loader,
  parse,
  type Program,
  State,
  type StateOptions,
  type StoryEvent,
  type TextLine,
} from "../../mod.ts";

/** The generator that the suites' transcripts were recorded with. */
function suiteRandom(): StateOptions["random"] {
  let state = 0;
  return (min, max) => {
    state = (4241 * state + 11) % 6997;
    return min === undefined || max === undefined
      ? state % 1000 / 1000
      : min + state % (max - min + 1);
  };
}

class CaseRun {
  readonly output: string[] = [];
  readonly #file: string;
  readonly #root: State;
  readonly #parents = new Map<State, State>();

  constructor(file: string, options: StateOptions) {
    this.#file = file;
    this.#root = new State({ ...options, random: suiteRandom() });
    this.#defineHostFunctions();
  }

  #defineHostFunctions(): void {
    const root = this.#root;
    const runBeside = (caller: State, code: string): void => {
      this.output.push("--# parallel script #--");
      this.#play(this.#parents.get(caller)!, code, "parallel");
      this.output.push("--# main script #--");
    };
    root.define("interrupt", "()", function () {
      this.interrupt();
    });
    root.define("interrupt", "(code::is string)", function (code: string) {
      this.interrupt(code, { source: "interrupt" });
    });
    root.define("wait", "(duration::is number)", (duration) => root.pause("wait", duration));
    root.define("serialize", "(value)", function (value) {
      return this.serialize(value);
    }, { raw: true });
    root.define("deserialize", "(str::is string)", function (text: string) {
      return this.deserialize(text);
    });
    root.define("run in new branch", "(code)", function (code: string) {
      runBeside(this, code);
    });
  }

  run(text: string): void {
    const whole = this.#root.branch();
    this.output.push("--# run #--");
    let program: Program;
    try {
      program = parse(text, this.#file);
    } catch (error) {
      if (!(error instanceof AnselmeError)) throw error;
      this.output.push("--# parse error #--");
      return;
    }
    this.#play(whole, program);
    if (whole.defined("post run check")) {
      this.output.push("--# post run check #--");
      this.#play(whole, "post run check!", "check");
    }
    this.output.push("--# saved #--", whole.format(whole.persistent));
  }

  #play(parent: State, code: string | Program, source?: string): void {
    const branch = parent.branch();
    this.#parents.set(branch, parent);
    branch.run(code, { source });
    while (branch.active) {
      const event = branch.step();
      this.output.push(`--- ${event.type === "custom" ? event.name : event.type} ---`);
      for (const line of this.#handle(event, branch)) this.output.push(line);
    }
  }

  #handle(event: StoryEvent, branch: State): string[] {
    switch (event.type) {
      case "text":
        return groupedLines(event.lines, branch);
      case "choice": {
        const chosen = event.options[Number(branch.evalLocal("choice")) - 1];
        chosen?.choose();
        return event.options.map((option) =>
          `${option === chosen ? "=>" : " >"} ${branch.format(option.raw)}`
        );
      }
      case "return": {
        const value = branch.format(event.raw);
        branch.merge();
        return [value];
      }
      case "error":
        return [`line ${event.error.stack.find(({ file }) => file === this.#file)?.line}`];
      case "interrupt":
        return ["nil"];
      case "custom":
        return [branch.format(event.data)];
    }
  }
}

function groupedLines(lines: readonly TextLine[], branch: State): string[] {
  const groups = lines.map(({ parts }) => branch.format(parts[0]?.tags.group));
  const hasSeveral = groups.some((group) => group !== groups[0]);
  return lines.flatMap((line, index) => {
    const text = branch.format(line.raw);
    return hasSeveral && groups[index] !== groups[index - 1] ? [":: group ::", text] : [text];
  });
}

export function transcriptOf(file: string, text: string, load: Loader, fastPaths = true): string {
  const run = new CaseRun(file, { load, fastPaths });
  try {
    run.run(text);
  } catch (error) {
    run.output.push(`--# the runner failed: ${error instanceof Error ? error.stack : error} #--`);
  }
  return `${run.output.join("\n")}\n`;
}
