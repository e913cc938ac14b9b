/** How a variable is used, by which it is known again under another name. */
import type { Node } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { walk } from "../syntax/walk.ts";
import { nameOf } from "../vm/compiler/names.ts";
import { hash, spell } from "./digest.ts";
import { cached, type Row, rowsOf } from "./rows.ts";

const MOST_USES = 6;

const nameIn = (node: Node): string | undefined =>
  node.kind === "name" || node.kind === "symbol" ? node.name : undefined;

const rowsByName = cached((source: Source) => {
  const rows = new Map<string, Set<Row>>();
  for (const row of rowsOf(source).all) {
    walk(row.line.code, (node) => {
      const name = nameIn(node);
      if (name !== undefined) rows.set(name, (rows.get(name) ?? new Set()).add(row));
    });
  }
  return rows;
});

/** A line with all the story's own names blanked, since others may be renamed along with `name`. */
function shapeOf(row: Row | null | undefined, name: string, keepsWords: boolean): number {
  let shape = "";
  if (row === null || row === undefined) return 0;
  walk(row.line.code, (node) => {
    const written = nameIn(node);
    if (written !== undefined) shape += written === name ? "@" : nameOf(written).standard ?? "?";
    else if (node.kind === "number" && keepsWords) shape += node.value;
    else if ("parts" in node && keepsWords) {
      shape += node.parts.filter((part) => typeof part === "string").join();
    }
    shape += ` ${node.kind} `;
  });
  return hash(shape);
}

/** Its shape, its shape with its words and numbers, and the lines on each side: two characters each. */
function useOf(row: Row, name: string): string {
  const rows = rowsOf(row.source).in(row.block);
  const around = [row, rows[row.index - 1] ?? row.parent, rows[row.index + 1]].map((line) =>
    shapeOf(line, name, true)
  );
  return [shapeOf(row, name, false), ...around].map((digest) => spell(digest, 2)).join("");
}

/** With its shape, a use must have kept its words or its place: 1 for each. */
function agreement(then: string, now: string): number {
  const [shape, words, above, below] = [0, 2, 4, 6].map((at) =>
    then.slice(at, at + 2) === now.slice(at, at + 2)
  );
  return shape ? Number(words) + Number(above || (below && then.slice(6) !== spell(0, 2))) : 0;
}

/** The definition, and then the other lines of its block that have the name. */
function rowsUsing(definition: Row, name: string): Row[] {
  const rows = [...rowsByName(definition.source).get(name) ?? []];
  return [
    definition,
    ...rows.filter((row) => row !== definition && row.within(definition.block) !== null),
  ];
}

const spelt = cached((_definition: Row) => new Map<string, string>());

export function spellUses(definition: Row, name: string): string {
  const known = spelt(definition);
  if (!known.has(name)) {
    known.set(
      name,
      rowsUsing(definition, name).slice(0, 1 + MOST_USES).map((row) => useOf(row, name)).join(""),
    );
  }
  return known.get(name)!;
}

/** Above 0 if the variable defined here is used as a saved one was: the more so, the higher. */
export function likeness(saved: string, definition: Row, name: string): number {
  const [then, ...usesThen] = saved.match(/.{8}/g) ?? [];
  const [now, ...usesNow] = rowsUsing(definition, name).map((row) => useOf(row, name));
  if (then === undefined || usesThen.length === 0) {
    return Number(then !== undefined && agreement(then, now) === 2 && usesNow.length === 0);
  }
  const kept = usesThen.map((use) =>
    usesNow.reduce((most, other) => Math.max(most, agreement(use, other)), 0)
  );
  const count = kept.filter((score) => score > 0).length;
  const isAsDefined = then.slice(0, 4) === now.slice(0, 4);
  const isSure = kept.includes(2) || agreement(then, now) === 2;
  // With only half of its uses, and another first value or none of them intact, it may be a new variable in an old one's place.
  const isUsedAlike = 2 * count > kept.length ||
    (2 * count === kept.length && isAsDefined && kept.includes(2));
  return isUsedAlike && isSure ? kept.reduce((a, b) => a + b, agreement(then, now)) : 0;
}
