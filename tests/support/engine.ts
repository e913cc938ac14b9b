/** Running code through the public API. Each run is made with and without the fast paths. */
import assert from "node:assert/strict";
import { State } from "../../mod.ts";

/** Steps to the end. Options are shown as `? a | b`, and answered from `choose`, then with the first. */
export function finish(state, choose = []) {
  const answers = [...choose];
  const result = { lines: [], events: [], value: undefined, error: undefined };
  while (state.active) {
    const event = state.step();
    result.events.push(event);
    if (event.type === "text") { for (const line of event.lines) result.lines.push(line.text); }
    if (event.type === "return") result.value = state.format(event.raw);
    if (event.type === "error") result.error = event.error;
    if (event.type === "choice") {
      result.lines.push(`? ${event.options.map((option) => option.text).join(" | ")}`);
      event.options[(answers.shift() ?? 1) - 1].choose();
    }
  }
  return result;
}

export function runIn(state, code, choose = []) {
  state.run(code, { source: "story.ans" });
  return finish(state, choose);
}

export function play(code, { choose, files = {}, setup, ...options } = {}) {
  const [fast, general] = [true, false].map((fastPaths) => {
    const root = new State({ load: (path) => files[path], fastPaths, ...options });
    setup?.(root);
    const state = root.branch();
    return { ...runIn(state, code, choose), state, root };
  });
  // The fast paths take fewer steps, so an endless loop may be stopped on another of its lines.
  const outcome = (
    { lines, value, error },
  ) => [lines, value, error?.code, error?.code === "limit-steps" || error?.line];
  assert.deepEqual(outcome(fast), outcome(general), "the fast paths changed the outcome");
  return fast;
}

function succeeded(code, options) {
  const result = play(code, options);
  assert.equal(result.error, undefined);
  return result;
}

export const valueOf = (code, options) => succeeded(code, options).value;
export const linesOf = (code, options) => succeeded(code, options).lines;

export function errorOf(code, options) {
  const { error, value } = play(code, options);
  assert.ok(error, `no error, but the value ${value}`);
  return error;
}

export const fails = (code, line) => ({ code, line });

/**
 * One test for each `[name, code, expected, options]`. `expected` is the formatted value, the array
 * of lines shown, or `fails(code, line)`.
 */
export function rules(cases) {
  for (const [name, code, expected, options] of cases) {
    Deno.test(name, () => {
      if (typeof expected === "string") return assert.equal(valueOf(code, options), expected);
      if (Array.isArray(expected)) return assert.deepEqual(linesOf(code, options), expected);
      const error = errorOf(code, options);
      assert.deepEqual([error.code, error.line], [expected.code, expected.line ?? error.line]);
    });
  }
}
