/**
 * Most records are of code and of the lines that were shown, and can never change. Each is made
 * once, and all the snapshots of a playthrough share it, so that telling them apart is quick too.
 */
import { Row } from "../place/rows.ts";
import { Source } from "../syntax/source.ts";
import { Template } from "../vm/compiler/code.ts";
import { Native, Overload } from "../vm/values/functions.ts";
import { Anchor, isComposite, Struct, Text } from "../vm/values/value.ts";

function isPlain({ entries }: Struct): boolean {
  if (entries.size === 0) return true;
  for (const { name, value } of entries.values()) {
    if (isComposite(name) || isComposite(value)) return false;
  }
  return true;
}

export function isFixed(item: object): boolean {
  if (item instanceof Text) return item.parts.every(({ tags }) => isPlain(tags));
  if (item instanceof Struct) return isPlain(item);
  if (item instanceof Native || item instanceof Overload) return item.recipe?.args.length === 0;
  return item instanceof Row || item instanceof Source || item instanceof Template ||
    item instanceof Anchor || "source" in item;
}
