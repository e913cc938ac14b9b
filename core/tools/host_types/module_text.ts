/** The text of the generated module. */
import { ANY, propertyName, type Type, written } from "./type_writer.ts";

/** One function of the interface. */
export interface Member {
  readonly key: string;
  readonly bridge: string;
  readonly parameters: readonly { readonly name: string; readonly type: Type }[];
  readonly result: Type;
}

export interface HostModule {
  readonly file: string;
  readonly importFrom: string;
  readonly aliases: ReadonlyMap<string, Type>;
  readonly members: readonly Member[];
  /** The lines that declare the functions to the story. */
  readonly script: readonly string[];
}

export const RESERVED_TYPES: readonly string[] =
  "Host HostValue Paused State TextPart Array Map Parameters".split(" ");

export const RESERVED_PARAMETERS: readonly string[] = `caller host arguments await break case catch
  class const continue debugger default delete do else enum eval export extends false finally for
  function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`
  .split(/\s+/);

const quoted = (text: string): string => JSON.stringify(text);

function parameterList({ parameters }: Member): string[] {
  return parameters.map(({ name, type }) => `${name}: ${written(type)}`);
}

/** As one of several, `void` does not let a function give just anything, such as a promise. */
function resultType({ result }: Member): string {
  if (written(result) === "null") return "void | Paused";
  const mayBeNothing = result.includes("null") || result.includes(ANY[0]);
  return `${written(result)}${mayBeNothing ? " | void" : ""} | Paused`;
}

/** A property, because TypeScript is lenient about the parameters of methods. */
function signature(member: Member): string {
  const parameters = [...parameterList(member), "caller: State"].join(", ");
  return `  ${propertyName(member.key)}: (${parameters}) => ${resultType(member)};`;
}

function registration(member: Member): string {
  const { key, bridge, parameters } = member;
  const names = parameters.map(({ name }) => name);
  const list = `(${names.map((_, index) => `argument ${index + 1}`).join(", ")})`;
  const access = propertyName(key) === key ? `.${key}` : `[${quoted(key)}]`;
  return `  state.define(${quoted(bridge)}, ${quoted(list)}, function (${
    parameterList(member).join(", ")
  }) {
    return host${access}(${[...names, "this"].join(", ")});
  });`;
}

function alias([name, type]: [string, Type]): string {
  const members = type.length > 1 ? type.map((member) => `\n  | ${member}`) : [` ${written(type)}`];
  return `export type ${name} =${members.join("")};`;
}

export function moduleText({ file, importFrom, aliases, members, script }: HostModule): string {
  const types = [
    ...aliases.values(),
    ...members.flatMap((m) => [m.result, ...m.parameters.map((p) => p.type)]),
  ];
  const inUse = types.flat().join(" ").replace(/"(?:[^"\\]|\\.)*"/g, "");
  const imports = ["HostValue", "State", "TextPart"].filter((name) =>
    name === "State" || new RegExp(`\\b${name}\\b`).test(inUse)
  );
  const blocks = [
    `// Written by \`anselme types\` from ${quoted(file)}. Change that file, not this one.
import type { ${imports.join(", ")} } from ${quoted(importFrom)};`,
    ...Array.from(aliases, alias),
    `/** What the game must provide. \`caller\` is the branch whose script makes the call. */
export interface Host {
${members.map((member) => `${signature(member)}\n`).join("")}}`,
    `declare const paused: unique symbol;
export type Paused = { readonly [paused]: true };`,
    `/** Return this from a function of the host to answer later, through a \`custom\` event. */
export function pause(caller: State, ...event: Parameters<State["pause"]>): Paused {
  return caller.pause(...event) as Paused;
}`,
    `const declarations: string[] = [
${script.map((line) => `  ${quoted(line)},\n`).join("")}];`,
    `/** Gives the story these functions. Call it once for each new state, before the story runs. */
export function defineHost(state: State, ${members.length === 0 ? "_" : ""}host: Host): void {
${
      members.map((member) => `${registration(member)}\n`).join("")
    }  state.eval(declarations.join("\\n"), { source: ${quoted(file)} });
}`,
  ];
  return `${blocks.join("\n\n")}\n`;
}
