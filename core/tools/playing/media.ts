/** What the tags `image`, `alt`, `sound`, `link` and `class` ask of every player. */
import type { Tags, TextLine } from "../../api/types.ts";

export interface Picture {
  readonly file: string;
  readonly alt: string;
}

/** Words, or a picture among them. */
export interface ShownPart {
  readonly text: string;
  readonly tags: Tags;
  readonly picture?: Picture;
}

export interface Presentation {
  /** The picture of the whole line, unless the line above has it too. */
  readonly picture?: Picture;
  readonly parts: readonly ShownPart[];
  /** Whether it is there only for its picture or its sound, and so is no empty line. */
  readonly isWordless: boolean;
}

type Line = Pick<TextLine, "parts">;
type Words = Pick<TextLine, "text" | "parts">;

const fileIn = (tag: unknown): string | undefined =>
  typeof tag === "string" && tag !== "" ? tag : undefined;

function pictureIn({ image, alt }: Tags): Picture | undefined {
  const file = fileIn(image);
  return file === undefined ? undefined : { file, alt: typeof alt === "string" ? alt : "" };
}

/** The first part has the line's own tags. */
const pictureOf = (line?: Line): Picture | undefined => pictureIn(line?.parts[0]?.tags ?? {});

/** A tag around a block is on each of its lines, and its picture is wanted once. */
export function presentation(line: Line, above?: Line): Presentation {
  const own = pictureOf(line);
  const parts = line.parts.flatMap(({ text, tags }, index): ShownPart[] => {
    const picture = pictureIn(tags);
    const isNew = picture && picture.file !== own?.file &&
      picture.file !== line.parts[index - 1].tags.image;
    return [...isNew ? [{ text: "", tags, picture }] : [], ...text === "" ? [] : [{ text, tags }]];
  });
  const hasMedia = own !== undefined ||
    line.parts.some(({ tags }) => tags.sound !== undefined || tags.music !== undefined);
  return {
    picture: own?.file === pictureOf(above)?.file ? undefined : own,
    parts,
    isWordless: hasMedia && parts.length === 0,
  };
}

export function soundsOf({ parts }: Line): string[] {
  return [...new Set(parts.flatMap(({ tags }) => fileIn(tags.sound) ?? []))];
}

/** The address, if it is one that a story may link to. */
export function safeLink(tag: unknown): string | undefined {
  const isSafe = typeof tag === "string" && /^(https?:\/\/|mailto:)[^\s\p{C}]\P{C}*$/iu.test(tag);
  return isSafe ? tag : undefined;
}

export function classesIn({ class: names }: Tags): string[] {
  return typeof names === "string" ? names.split(/\s+/).filter(Boolean) : [];
}

/** For a player that has only text: a picture is its `alt`, and a link is followed by its address. */
export function spelledOut(line: Line, above?: Line): Words[] {
  const { picture, parts, isWordless } = presentation(line, above);
  const caption = ({ alt }: Picture, isLast: boolean): string =>
    alt && `[${alt}]${isLast ? "" : " "}`;
  const spelt = (shown: readonly ShownPart[]): Words => {
    const words = shown.map(({ text, tags, picture }, index) => {
      const link = safeLink(tags.link);
      const endsLink = link && link !== shown[index + 1]?.tags.link && link !== text;
      return {
        text: (picture ? caption(picture, index === shown.length - 1) : text) +
          (endsLink ? ` (${link})` : ""),
        tags,
      };
    });
    return { text: words.map(({ text }) => text).join(""), parts: words };
  };
  const tags = line.parts[0]?.tags ?? {};
  const { link = null } = isWordless ? tags : {};
  return [
    ...picture?.alt ? [spelt([{ text: "", tags: { link }, picture }])] : [],
    ...isWordless ? [] : [spelt([{ text: "", tags: { ...tags, link } }, ...parts])],
  ];
}

/** An option has one line. Its own picture is named only if it has no words. */
export function spelledOption(option: Words & { disabled?: boolean }): typeof option {
  const { text, parts } = spelledOut(option).at(-1) ?? option;
  return { text, parts, disabled: option.disabled };
}
