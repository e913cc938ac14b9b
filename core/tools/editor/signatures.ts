/** The forms of the call that holds a cursor, and the parameter that the cursor's argument is for. */
import { tokenize } from "../../syntax/tokens.ts";
import type { Definition } from "../check/index/types.ts";
import type { Lookout } from "./lookout.ts";

type Stretch = [start: number, end: number];

export interface CallForm {
  readonly definition: Definition;
  readonly label: string;
  /** Where each is in the label. */
  readonly parameters: readonly Stretch[];
  /** None if this form has no place for the argument. */
  readonly active: number | undefined;
}

/** A default may hold commas and brackets of its own. */
function parametersIn(label: string): Stretch[] {
  const stretches: Stretch[] = [];
  let [depth, start] = [0, 0];
  for (const { kind, text, at, end } of tokenize(label)) {
    if (kind === "blank" && at === start) start = end;
    if (kind === "open" && depth++ === 0) start = end;
    const isLast = kind === "close" && --depth === 0;
    if (!isLast && (depth !== 1 || kind !== "operator" || text !== ",")) continue;
    if (at > start) stretches.push([start, at]);
    if (isLast) break;
    start = end;
  }
  return stretches;
}

export function signaturesAt({ call }: Lookout): CallForm[] {
  if (call === undefined) return [];
  return call.definitions.flatMap((definition) =>
    definition.signatures.map(({ label, parameters: names }) => {
      const place = call.named === undefined ? call.position : names.indexOf(call.named);
      const active = place in names ? place : undefined;
      return { definition, label, parameters: parametersIn(label), active };
    })
  );
}
