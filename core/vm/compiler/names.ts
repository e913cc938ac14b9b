/** Variable names, one object for each spelling, with what the fast paths know about it. */

/** An interned variable name, so that lookups compare pointers. */
export class Name {
  declare readonly text: string;
  /** Its index among the standard library's names, in any language, or -1. */
  slot = -1;
  /** The English name of the standard function that it stands for. */
  standard: string | null = null;
  /** Whether any state has seen it declared twice. If not, no state needs to be asked. */
  redeclared = false;

  constructor(text: string) {
    this.text = text;
  }
}

const names = new Map<string, Name>();

export function intern(text: string): Name {
  let name = names.get(text);
  if (name === undefined) names.set(text, name = new Name(text));
  return name;
}

/** For a name computed at run time: unless it is interned, no variable can have it. */
export function nameOf(text: string): Name {
  return names.get(text) ?? new Name(text);
}
