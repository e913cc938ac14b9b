/**
 * The persistent keys that come from how the story is written: those of `once` and of variations,
 * and the names of scripts. A save notes where each comes from, so that it follows a rewording.
 */
import { calledName, keyAt, type Owner } from "../library/modules/story/memory.ts";
import { NAMED } from "../library/modules/story/menus.ts";
import type { CallNode } from "../syntax/ast.ts";
import { argumentFor, definitionIn, literalString } from "../syntax/forms.ts";
import { printCode } from "../syntax/print.ts";
import type { Source } from "../syntax/source.ts";
import { walk } from "../syntax/walk.ts";
import { scriptNameIn } from "./kinds.ts";
import { cached, type Row, rowsOf } from "./rows.ts";

export const scriptsIn: (source: Source) => ReadonlyMap<string, Row> = cached((source) => {
  const scripts = new Map<string, Row>();
  for (const row of rowsOf(source).all) {
    const name = scriptNameIn(row.line.code);
    if (name !== undefined) scripts.set(name, row);
  }
  return scripts;
});

/** What `memoryKey` finds in the scopes of a running story. */
function ownerOf(start: Row): Owner {
  let named: Owner | undefined;
  for (let row: Row | null = start; row !== null; row = row.parent) {
    const { code, attached } = row.line;
    const script = row === start ? undefined : scriptNameIn(code);
    if (script !== undefined) return { name: script, code: attached! };
    const { symbol, value } = definitionIn(code) ?? {};
    if (value?.kind === "function") {
      named ??= { name: `${start.source.name} ${symbol!.name}`, code: attached ?? value };
    }
  }
  return named ?? { name: start.source.name, code: rowsOf(start.source).body };
}

const REMEMBERING = [
  "once",
  "sequence",
  "cycle",
  "shuffle",
  "shuffle once",
  "shuffle stopping",
  "enabled if",
];

function keyOf(call: CallNode, row: Row): string {
  const name = calledName(call);
  const [first, second] = call.args;
  if (name === "once" && first?.kind === "text") {
    return keyAt("option", call, ownerOf(row), printCode(first));
  }
  if (name === "enabled if") {
    return keyAt("enabled option", call, ownerOf(row), printCode(second ?? call));
  }
  return keyAt(name === "once" && first === undefined ? "block" : name, call, ownerOf(row));
}

/** The key of a `once` that has a name written out. */
export function namedKeyOf(call: CallNode): string | undefined {
  const verb = calledName(call);
  const name = literalString(
    verb === "enabled if"
      ? argumentFor(call, "once", 2)
      : argumentFor(call, "name", call.args[0]?.kind === "string" ? 0 : 1),
  );
  return name !== undefined && (verb === "once" || verb === "enabled if")
    ? NAMED + name
    : undefined;
}

export const memoriesIn: (source: Source) => ReadonlyMap<CallNode, string> = cached((source) => {
  const keys = new Map<CallNode, string>();
  if (!REMEMBERING.some((name) => source.text.includes(name))) return keys;
  for (const row of rowsOf(source).all) {
    walk(row.line.code, (node) => {
      if (node.kind === "call" && REMEMBERING.includes(calledName(node))) {
        keys.set(node, keyOf(node, row));
      }
    });
  }
  return keys;
});

export const callsByKey: (source: Source) => ReadonlyMap<string, CallNode> = cached((source) =>
  new Map(Array.from(memoriesIn(source), ([call, key]) => [key, call]))
);

const MEMBERS = [".checkpoint", ".reached", ".run"];

/** The script, scene or storylet that a key belongs to, if it is such a key. */
export function scriptOfKey(key: string): string | undefined {
  const scene = /^std:scene\/(?:visits|turn)\//.exec(key);
  // `inn#door` is a label's, and `Room #3` a scene's.
  if (scene !== null) return key.slice(scene[0].length).replace(/(?<! )#[^\d#][^#]*$/, "");
  const member = MEMBERS.find((ending) => key.endsWith(ending));
  return member && key.slice(0, -member.length);
}
