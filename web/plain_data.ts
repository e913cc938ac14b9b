/** A line as the engine sends it to the page. */
import type { TextLine } from "../mod.ts";
import {
  classesIn,
  presentation,
  safeLink,
  type ShownPart,
  soundsOf,
  speakerOf,
} from "../core/tools/mod.ts";
import type { PageLine, Span } from "./messages.ts";

const isSet = (value: unknown): boolean => (value ?? false) !== false;

type Line = Pick<TextLine, "parts">;

/** `above` is the line before it. */
export function plainData(line: Line, above?: Line): PageLine {
  const { picture, parts, isWordless } = presentation(line, above);
  const own = line.parts[0]?.tags ?? {};
  const classes = classesIn(own);
  const span = ({ text, tags, picture }: ShownPart): Span => ({
    text,
    picture,
    bold: isSet(tags.bold),
    italic: isSet(tags.italic),
    color: typeof tags.color === "string" ? tags.color : undefined,
    link: safeLink(tags.link),
    classes: classesIn(tags).filter((name) => !classes.includes(name)),
  });
  return {
    spans: parts.map(span),
    picture: picture && span({ text: "", tags: isWordless ? own : {}, picture }),
    speaker: isWordless ? undefined : speakerOf(line),
    classes,
    sounds: soundsOf(line),
    isUnseen: isWordless && picture === undefined,
  };
}
