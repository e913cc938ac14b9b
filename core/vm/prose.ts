/** Texts in a story that has a cast or markup: `| Ide: It is *so* late.` */
import { BOLD, ITALIC } from "../syntax/prose.ts";
import type { Branch } from "./branch.ts";
import type { Name } from "./compiler/names.ts";
import type { TextSite } from "./compiler/text_site.ts";
import { setting, settingName } from "./settings.ts";
import { overlay } from "./values/entries.ts";
import { Pair, type Part, Struct } from "./values/value.ts";

export const MARKUP: Name = settingName("markup");

/** The tags of the literal's speaker, if it starts with one of the cast. */
export function castOf({ speech }: TextSite, branch: Branch): Struct | null {
  return speech && setting(branch, speech.setting) as Struct | null;
}

/** A waiting line that is to be continued ends in an empty part, whose tag holds the separator. */
export const GLUE = "std:glue";

export const tagNamed = (name: string, value: string | boolean): Struct =>
  new Struct(new Map([[name, new Pair(name, value)]]));

/** The tags around a line count for more than its speaker's own, apart from who speaks. */
export function spokenTags(cast: Struct, around: Struct): Struct {
  if (around.entries.size === 0) return cast;
  const tags = overlay(cast, around);
  return new Struct(new Map(tags.entries).set("speaker", cast.entries.get("speaker")!));
}

export function styledTags(tags: Struct, style: number): Struct {
  if (style & ITALIC) tags = overlay(tags, tagNamed("italic", true));
  return style & BOLD ? overlay(tags, tagNamed("bold", true)) : tags;
}

/** A part of a text in a `{…}`, which was made under the tags `around`, as if under `tags`. */
export function retagged(part: Part, around: Struct, tags: Struct): Part {
  const own = [...part.tags.entries].filter(([key, { value }]) =>
    around.entries.get(key)?.value !== value
  );
  return { text: part.text, tags: overlay(tags, new Struct(new Map(own))) };
}
