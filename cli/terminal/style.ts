/**
 * Styles, as the parameters of the terminal's "select graphic rendition" sequence. A tag's value
 * only ever picks from the tables here, so it cannot reach the terminal as a command.
 */
import process from "node:process";
import type { Tags } from "../../mod.ts";

/** Such as `1;31`; the empty style is plain. */
export type Style = string;

export const BOLD = "1";
export const DIM = "2";
export const ITALIC = "3";
export const ACCENT = "36";
export const CAUTION = "33";
export const DANGER = "31";

const NAMED_COLORS = new Map(Object.entries({
  black: "30",
  red: "31",
  green: "32",
  yellow: "33",
  blue: "34",
  magenta: "35",
  cyan: "36",
  white: "37",
  gray: "90",
  grey: "90",
  brown: "38;5;130",
  gold: "38;5;178",
  orange: "38;5;208",
  pink: "38;5;211",
  purple: "38;5;135",
  teal: "38;5;30",
}));

/** Middle tones, which can be read on a dark and on a light background. */
const SPEAKER_COLORS = [33, 35, 37, 64, 69, 99, 133, 136, 162, 167, 172];

export function paint(text: string, style: Style, color: boolean): string {
  return color && style !== "" && text !== "" ? `\x1b[${style}m${text}\x1b[0m` : text;
}

/** The style that the tags `bold`, `italic` and `color` ask for. */
export function styleOfTags({ bold, italic, color }: Tags): Style {
  const isSet = (value: unknown): boolean =>
    value !== undefined && value !== null && value !== false;
  return [isSet(bold) && BOLD, isSet(italic) && ITALIC, typeof color === "string" && inkOf(color)]
    .filter(Boolean).join(";");
}

const speakerColors = new Map<string, number>();

/**
 * The name picks the colour, so that it is the same from run to run, unless an earlier speaker has
 * that one: two people in a conversation must not look alike.
 */
export function styleOfSpeaker(name: string): Style {
  let hash = 0;
  for (const character of name) hash = (hash * 31 + character.codePointAt(0)!) % 65521;
  const colorAt = (offset: number): number =>
    SPEAKER_COLORS[(hash + offset) % SPEAKER_COLORS.length];
  if (!speakerColors.has(name) && speakerColors.size < SPEAKER_COLORS.length) {
    const taken = new Set(speakerColors.values());
    let offset = 0;
    // Neighbours in the list look alike, so the search takes long strides.
    while (taken.has(colorAt(offset))) offset += 5;
    speakerColors.set(name, colorAt(offset));
  }
  return `${BOLD};38;5;${speakerColors.get(name) ?? colorAt(0)}`;
}

function inkOf(color: string): Style | undefined {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(color)?.[1];
  if (!digits) return NAMED_COLORS.get(color.toLowerCase());
  const pairs = digits.length === 3 ? [...digits].map((d) => d + d) : digits.match(/../g)!;
  const channels = pairs.map((pair) => parseInt(pair, 16));
  if (/^(truecolor|24bit)$/.test(process.env.COLORTERM ?? "")) return `38;2;${channels.join(";")}`;
  const [red, green, blue] = channels.map((channel) => Math.round(channel / 51));
  return `38;5;${16 + 36 * red + 6 * green + blue}`;
}
