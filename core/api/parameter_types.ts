/** The types of a host function's arguments, read from its parameter list by the type checker. */
import type { HostValue } from "./types.ts";

type Trimmed<Text extends string> = Text extends ` ${infer Rest}` | `${infer Rest} ` ? Trimmed<Rest>
  : Text;

interface Checked {
  "is string": string;
  "is number": number;
  "is boolean": boolean;
}

/** A default is taken to be of the checked type too, though nothing checks that. */
type Argument<Parameter extends string> = Parameter extends `${infer Head}=${string}`
  ? Argument<Head>
  : Parameter extends `${string}::${infer Check}`
    ? Trimmed<Check> extends keyof Checked ? Checked[Trimmed<Check>] : HostValue
  : HostValue;

/** From the first bracket or quote on, a comma may not be one between parameters. */
type Arguments<List extends string> = List extends `${infer First},${infer Rest}`
  ? First extends `${string}${"(" | ")" | "[" | "{" | '"' | "|"}${string}` ? HostValue[]
  : [Argument<First>, ...Arguments<Rest>]
  : List extends "" ? []
  : [Argument<List>];

/** `"(who::is string, amount)"` gives `[string, HostValue]`. */
export type ArgumentsOf<Parameters extends string> = Parameters extends `(${infer List})`
  ? Arguments<List>
  : HostValue[];
