/**
 * Which of the waiting lines and options come out the same if they are worked out again. After an
 * update those are, so that a menu shows its new options and prices.
 */
import { type Row, rowOf } from "../place/rows.ts";
import type { Branch } from "../vm/branch.ts";
import { type Choice, heldChoice, heldText, type Menu } from "../vm/buffer.ts";
import type { Scope } from "../vm/scope.ts";
import type { Text } from "../vm/values/value.ts";
import { isSameText, offersAround, optionsAside, textAside } from "./aside.ts";
import type { Anchor, Blocks } from "./blocks.ts";
import type { ThreadCopy } from "./capture.ts";

/** The outermost of the blocks around an option in which its line does nothing but offer. */
export function offeringBlock(
  { text, scope: start }: Choice,
  blockOf: Blocks["of"],
): { scope: Scope; row: Row } | null {
  const written = text.site && rowOf(text.site.node);
  let found = null;
  for (let scope: Scope | null = start; scope !== null && written !== null; scope = scope.parent) {
    const block = blockOf(scope);
    if (block === null) continue;
    const row = written.within(block);
    if (row === null || offersAround(row).length === 0) break;
    found = { scope, row };
    if (row.parent?.kind !== "branch" && row.parent?.kind !== "for") break;
  }
  return found;
}

export function isRepeatable({ choices }: Menu, blocks: Blocks, branch: Branch): boolean {
  const found = offeringBlock(choices[0], (scope) => blocks.of(scope));
  const again = found && optionsAside(branch, offersAround(found.row), found.scope);
  return again?.length === choices.length &&
    again.every(({ text, disabled }, at) =>
      isSameText(text, choices[at].text) && disabled === choices[at].disabled
    );
}

export function steadyTexts({ frames, buffer, stop }: ThreadCopy, branch: Branch): Text[] {
  const waiting: Anchor[] = [...buffer.choices, ...stop?.type === "choice" ? stop.choices : []];
  for (const { frame: { continuation, args } } of frames) {
    if (continuation === heldChoice) waiting.push(args![0] as Choice);
    if (continuation === heldText) {
      waiting.push({ text: args![0] as Text, scope: args![1] as Scope });
    }
  }
  return waiting.filter(({ text, scope }) => {
    const again = text.site && textAside(branch, text.site.node, scope);
    return again !== null && isSameText(again, text);
  }).map(({ text }) => text);
}
