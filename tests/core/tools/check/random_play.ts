/** Finds the errors that the checker reports in code which the VM runs without fault. */
import { check, type Diagnostic, State } from "../../../../mod.ts";

/** Plays `code` a few ways: the lines that each ran, in order, and the first that failed. */
function play(code: string): { traces: number[][]; failed?: number } {
  const traces: number[][] = [];
  for (let seed = 0; seed < 4; seed++) {
    traces.push([]);
    const trace = (_: string, line: number) => traces[seed].push(line);
    const state = new State({ seed, trace, limits: { steps: 2000, callDepth: 50 } });
    state.run(code);
    for (let turn = 0; state.active && turn < 200; turn++) {
      const event = state.step();
      if (event.type === "choice") event.options[(seed + turn) % event.options.length].choose();
      if (event.type === "error") return { traces, failed: event.error.line };
    }
  }
  return { traces };
}

/** Whether the last of `path` ran, with only the lines of the called functions on the way to it. */
function ranThrough(trace: number[], [first, ...path]: number[], lines: string[]): boolean {
  const topOf = (line: number) => lines.slice(0, line).findLastIndex((text) => text[0] !== "\t");
  return trace.some((start, at) =>
    start === first && path.every((line) => {
      while (++at < trace.length && topOf(trace[at]) === topOf(line)) {
        if (trace[at] === line) return true;
      }
      return false;
    })
  );
}

/** Blanks the lines of `story` that fail until it runs, and gives the errors on lines that ran. */
export function falseErrors(story: string) {
  const lines = story.split("\n");
  for (let mended = 0; mended < 100; mended++) {
    const code = lines.join("\n");
    const { traces, failed } = play(code);
    if (failed !== undefined) {
      lines[failed - 1] = lines[failed - 1].replace(/^(\t*(?::v\d+ = )?).*/, "$10");
      continue;
    }
    const ran = ({ code, line, column, stack }: Diagnostic) => {
      const path = [...stack.slice(1).reverse(), { line, column }];
      // A fault may lie behind a `&`, or in a function that its line does not call.
      const guard = code === "already-defined" ? /[&|]/ : /[&|$]/;
      const isPlain = path.every(({ line, column }) =>
        !guard.test(lines[line - 1].slice(0, column))
      );
      const numbers = path.map(({ line }) => line);
      return isPlain && traces.some((trace) => ranThrough(trace, numbers, lines));
    };
    const errors = check(code).filter((d) => d.code === "unreachable" || d.severity === "error");
    return { code, ran: new Set(traces.flat()).size, errors: errors.filter(ran) };
  }
  return { code: story, ran: 0, errors: [] };
}
