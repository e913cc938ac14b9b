/**
 * Plays the resolved model of a story by the rules of Anselme 1, with no analysis at all, as the
 * measure of what the converter writes. It knows what `stories.ts` generates, in dialects 25 and 23.
 */
import { holdsCheckpoint, someStatement } from "../../../../../core/tools/import/anselme1/model.ts";

export class TooLong extends Error {}
class StoryError extends Error {}

const truthy = (v) => v !== null && v !== 0;
const show = (v) => v === null ? "" : Array.isArray(v) ? `[${v.map(show).join(", ")}]` : `${v}`;

function numbers(operate) {
  return (...args) => {
    if (args.some((v) => typeof v !== "number")) throw new StoryError();
    return +operate(...args);
  };
}

const BUILT_INS = {
  "_+_": (a, b) =>
    typeof a === "string" && typeof b === "string" ? a + b : numbers((a, b) => a + b)(a, b),
  "_-_": numbers((a, b) => a - b),
  "_%_": numbers((a, b) => a - Math.floor(a / b) * b),
  "_<_": numbers((a, b) => a < b),
  "_>=_": numbers((a, b) => a >= b),
  "_==_": (a, b) => +(a === b),
  "_!=_": (a, b) => +(a !== b),
  "!_": (a) => +!truthy(a),
  "len": (l) => l.length,
  "insert": (l, v) => (l.push(v), l),
};

/** Each character but the spaces, with its tags. */
export function spelt(parts) {
  const text = parts.map(({ text }) => text).join("").replace(/ +/g, " ").trim();
  const tags = parts.filter(({ text }) => text.trim()).map(({ tags }) =>
    JSON.stringify(Object.entries(tags).sort())
  );
  return text && `${text} ${tags.filter((each, at) => each !== tags[at - 1]).join("")}`;
}

export function interpret(file, dialect, choose) {
  const events = [];
  const statics = new Map();
  let [buffer, isSkipping, captured, fuel] = [[], false, null, 3000];

  const holder = (variable, at) => variable.isLocal ? at.frames.get(variable.owner.home) : statics;
  const counters = (routine, at) => routine.isLocal ? at.frames.get(routine.home) : statics;
  const get = (routine, name, at) => counters(routine, at).get(`${routine.key}.${name}`);
  const set = (routine, name, at, v) => counters(routine, at).set(`${routine.key}.${name}`, v);
  const raise = (routine, name, at) => set(routine, name, at, (get(routine, name, at) ?? 0) + 1);

  function read(variable, at) {
    if (variable.role === "counter") return get(variable.owner, variable.name, at) ?? 0;
    const values = holder(variable, at);
    if (!values.has(variable)) values.set(variable, value(variable.start.body[0].term, at));
    return values.get(variable);
  }

  function flush() {
    while (buffer.length > 0) {
      const waiting = buffer.filter(({ parts }) => spelt(parts));
      [buffer, isSkipping] = [[], false];
      if (waiting.length === 0) continue;
      const texts = waiting.map(({ parts }) => spelt(parts));
      events.push(waiting[0].body ? { options: texts } : { lines: texts });
      waiting[choose(waiting.length, !waiting[0].body)].body?.();
    }
  }

  function call(routine, args, restarts, at) {
    if (--fuel < 0) throw new TooLong();
    const { host } = routine;
    const inside = { ...at, owner: host, isInOption: false, frames: new Map(at.frames) };
    if (routine.isScoped) {
      inside.frames.set(routine, new Map(args.map((v, index) => [routine.parameters[index], v])));
    }
    const isCheckpoint = routine !== host;
    const target = isCheckpoint ? routine : restarts ? undefined : get(host, "🔖", inside);
    if (target && dialect === 25) set(host, "🔖", inside, target);
    if (isCheckpoint && restarts) return checkpointBlock(routine, inside)?.value ?? null;
    const result = block(host.body, inside, target);
    if (dialect === 25 ? !result : !isCheckpoint) raise(host, "👁️", inside);
    return result?.value ?? null;
  }

  function checkpointBlock(routine, at, target?) {
    const result = block(routine.body, { ...at, owner: routine }, target);
    if (result) return result;
    raise(routine, "👁️", at);
    if (dialect === 25) return;
    raise(routine, "🏁", at);
    const isNested = get(routine.host, "🔖", at)?.key.startsWith(`${routine.key}.`);
    if (!isNested) set(routine.host, "🔖", at, routine);
  }

  function tagged(map, at) {
    const added = map.args.map((tag) => tag.args.map((side) => value(side, at)));
    return {
      ...at,
      tags: { ...at.tags, ...Object.fromEntries(added.filter(([, v]) => v !== null)) },
    };
  }

  function words(term, at) {
    const { op, args } = term;
    if (op === "when") return truthy(value(args[1], at)) ? words(args[0], at) : null;
    if (op === "tagged") return words(args[0], tagged(args[1], at));
    return args.flatMap((part) => {
      if (part.op === "literal") return [{ text: part.text, tags: at.tags }];
      if (part.op === "subtext") return words(part.args[0], at) ?? [];
      const [outer, written] = [captured, []];
      captured = written;
      const text = show(value(part.args[0], at));
      captured = outer;
      return [...written, { text, tags: at.tags }];
    });
  }

  function value(term, at) {
    if (--fuel < 0) throw new TooLong();
    const { op, args } = term;
    const all = () => args.map((arg) => value(arg, at));
    switch (op) {
      case "nil":
        return null;
      case "number":
        return Number(term.text);
      case "literal":
        return term.text;
      case "string":
        return all().map(show).join("");
      case "list":
        return all();
      case "read":
        return read(term.variable, at);
      case "reference":
        return { routine: term.callee.routines[0] };
      case "inserted":
      case "sequence":
        return all().at(-1);
      case "deref": {
        const [v] = all();
        return v?.routine ? call(v.routine, [], false, at) : v;
      }
      case "assign": {
        const [v, { variable }] = [value(args[1], at), args[0]];
        holder(variable, at).set(variable, v);
        return v;
      }
      case "and":
        return +args.every((arg) => truthy(value(arg, at)));
      case "or":
        return +args.some((arg) => truthy(value(arg, at)));
      case "when":
        return truthy(value(args[1], at)) ? value(args[0], at) : null;
      case "tagged":
        return value(args[0], tagged(args[1], at));
      case "first of": {
        let index = 0;
        while (index + 1 < args.length && !truthy(value(args[index], at))) index += 2;
        value(args[Math.min(index + 1, args.length - 1)], at);
        return null;
      }
      case "call":
        return call(term.callee.routines[0], all(), term.restarts, at);
      default:
        return BUILT_INS[term.name](...all());
    }
  }

  /** Gives `{ value }` after a return. With `target`, it starts at that checkpoint. */
  function block(lines, at, target?) {
    let status = false;
    const leadsThere = (line) => someStatement([line], (each) => each.routine === target);
    for (const [index, line] of lines.slice(target ? lines.findIndex(leadsThere) : 0).entries()) {
      if (--fuel < 0) throw new TooLong();
      const { kind, term, children, routine } = line;
      const sought = index === 0 ? target : undefined;
      const holds = () => term === undefined || truthy(value(term, at));
      let result;
      if (kind === "flush" && !captured) flush();
      else if (kind === "if" || (kind === "else" && !status)) {
        status = Boolean(sought) || holds();
        if (status) result = block(children, at, sought);
      } else if (kind === "while") {
        status = Boolean(sought);
        if (sought) result = block(children, at, sought);
        else while (!result && holds()) [status, result] = [true, block(children, at)];
      } else if (kind === "tags") result = block(children, tagged(term, at), sought);
      else if (kind === "return") {
        result = { value: term ? value(term, at) : null };
        result = block(children, at) ?? result;
        if (dialect === 25) raise(at.owner, "👁️", at);
      } else if (kind === "checkpoint" && sought) {
        result = checkpointBlock(routine, at, sought === routine ? undefined : sought);
      } else if (kind === "checkpoint") {
        raise(routine, "🏁", at);
        set(routine.host, "🔖", at, routine);
      } else if (kind === "option" && sought && holdsCheckpoint(line)) {
        block(children, at, sought);
        isSkipping = true;
      } else if (kind === "text" || (kind === "option" && !isSkipping)) {
        const isOther = buffer.length > 0 && Boolean(buffer[0].body) !== (kind === "option");
        if (isOther && !captured) flush();
        const parts = words(term, at);
        const body = kind === "option" ? () => block(children, at) : undefined;
        if (parts && captured) captured.push(...parts);
        else if (parts) {
          if (buffer.length > 0 && Boolean(buffer[0].body) !== Boolean(body)) flush();
          buffer.push({ parts, body });
        }
      }
      if (result) return result;
    }
  }

  try {
    call(file, [], false, { tags: {}, frames: new Map() });
    flush();
    return [...events, "return"];
  } catch (error) {
    if (error instanceof RangeError) throw new TooLong();
    if (error instanceof StoryError) return [...events, "error"];
    throw error;
  }
}
