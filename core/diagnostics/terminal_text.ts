/** Text from a story, as a terminal will treat it. */

const CONTROL_PICTURES = 0x2400;

/**
 * Replaces what a terminal would obey or reorder text for: control characters but LF and tab, and
 * the embeddings, overrides and isolates of writing direction.
 */
export function visible(text: string): string {
  return text.replace(/[^\t\n -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g, (control) => {
    const code = control.charCodeAt(0);
    if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
    return code === 0x7f ? "␡" : `<${codePointName(code)}>`;
  });
}

/** `U+00A0`. */
export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** How many columns `text` takes. It holds no tab or line break. */
export function displayWidth(text: string): number {
  // A flag, a keycap or emoji with their joiners and skin tones are one wide picture.
  const picture =
    /[\u{1f1e6}-\u{1f1ff}]{2}|(?:\p{Emoji}\ufe0f|\p{Emoji_Presentation})\p{Emoji_Modifier}?(?:\u200d\p{Emoji}\p{Emoji_Modifier}?)*/gu;
  const unspaced = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu;
  const wide =
    /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/gu;
  return Array.from(text.replace(picture, "..").replace(unspaced, "").replace(wide, "..")).length;
}
