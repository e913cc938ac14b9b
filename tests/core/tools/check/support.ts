import assert from "node:assert/strict";
import { check, type CheckOptions, type Diagnostic, State } from "../../../../mod.ts";

export type Files = Record<string, string>;

export function checkWith(code: string, files: Files = {}, options: CheckOptions = {}) {
  return check(code, { source: "main.ans", load: (path) => files[path], ...options });
}

/** The errors that the story ends with, over every way to answer its first few choices. */
export function runtimeErrors(code: string, files: Files = {}): Diagnostic[] {
  const errors: Diagnostic[] = [];
  const paths: number[][] = [[]];
  for (const path of paths) {
    const state = new State({ load: (name) => files[name], limits: { steps: 20_000 } });
    state.run(code, { source: "main.ans" });
    for (let turn = 0; state.active && turn < 12;) {
      const event = state.step();
      if (event.type === "error") errors.push(event.error);
      if (event.type !== "choice") continue;
      if (turn === path.length) {
        for (let i = 1; i < event.options.length && turn < 4; i++) paths.push([...path, i]);
        path.push(0);
      }
      event.options[path[turn++]].choose();
    }
  }
  return errors;
}

const MARK = / +<- ([a-z -]+)$/;

/**
 * Defines a test from a story, indented by two spaces a level, in which `<- code` ends each line
 * that must get a diagnostic. Unused variables are ignored unless one is marked. The story is also
 * played: if it has no error it must not fail, and if it has, it must fail on a marked line.
 */
export function story(name: string, marked: string, { files = {}, play = true } = {}) {
  Deno.test(name, () => {
    const lines = marked.split("\n").slice(1).map((line) => line.slice(2));
    const code = lines.map((line) => line.replace(MARK, "")).join("\n");
    const expected = lines.flatMap((line, i) =>
      MARK.exec(line)?.[1].split(" ").map((mark) => `${i + 1} ${mark}`) ?? []
    );
    const found = checkWith(code, files).filter(({ code }) =>
      code !== "unused-variable" || marked.includes(code)
    );
    const shown = found.map(({ line, message }) => `${line}: ${message}`).join("\n");
    assert.deepEqual(
      found.map(({ line, code }) => `${line} ${code}`),
      expected,
      shown || undefined,
    );
    if (!play) return;
    const failures = runtimeErrors(code, files);
    const mayFail = found.filter(({ severity, code }) =>
      severity === "error" || /possible-mismatch|skipped-definition|missing-case/.test(code)
    );
    for (const { line, message } of failures) {
      assert.ok(mayFail.some((d) => d.line === line), `it fails at line ${line}: ${message}`);
    }
    if (found.some(({ severity }) => severity === "error")) {
      assert.ok(failures.length > 0, "it runs");
    }
  });
}
