/** Lists the names that the files write, each with what the recorder noted of it. */
import type {
  AnchorNode,
  CallNode,
  Located,
  NameNode,
  Node,
  StringNode,
  SymbolNode,
} from "../../../syntax/ast.ts";
import { calledName } from "../../../syntax/forms.ts";
import { argumentNameSpan, nameSpan, type Span } from "../../../syntax/spans.ts";
import type { Work } from "../../work.ts";
import { lookup } from "../scope.ts";
import { walkOnce } from "../syntax.ts";
import { plain, type Type, UNKNOWN } from "../types.ts";
import { typeText } from "../signatures.ts";
import { type Definitions, locationOf } from "./definitions.ts";
import { addTo, bindingOf, type Recorder } from "./recorder.ts";
import { Tags } from "./tags.ts";
import type { Definition, LabelKind, Name } from "./types.ts";

export function isDot(node: Node): node is CallNode {
  return calledName(node) === "_._" && (node as CallNode).args.length === 2;
}

/** The text of a string that is written out, with no escape or interpolation. */
function spelling(node: Node): string | undefined {
  if (node.kind !== "string" || node.parts.length !== 1) return undefined;
  const { source, at, end } = nameSpan(node);
  const text = source.text.slice(at, end);
  return text === node.parts[0] && !text.includes("\n") ? text : undefined;
}

type Meaning = Pick<Name, "role" | "definitions" | "sure">;

export class Names {
  /** By file, in reading order. */
  readonly byFile = new Map<string, Name[]>();
  /** The definitions of scenes and the like, by kind and then by name. */
  readonly labels: Record<LabelKind, Map<string, Set<Definition>>> = {
    scene: new Map(),
    pool: new Map(),
    once: new Map(),
    anchor: new Map(),
  };
  /** The kinds of name that the story computes somewhere, as in `go to(next)` or `shop.(key)`. */
  readonly computed = new Set<LabelKind | "member">();
  /** The other strings, any of which may be compared with a label, as in `current! == "inn"`. */
  readonly strings = new Set<string | undefined>();
  readonly tags: Tags = new Tags();
  readonly #recorder: Recorder;
  readonly #definitions: Definitions;
  /** Symbols whose scope the checker did not see, by name. */
  readonly #strays = new Map<string, Set<SymbolNode>>();
  readonly #labelDefinitions = new Map<Node, Definition>();
  /** The names of the file that is being listed, by offset: `t(k) += 1` holds some twice. */
  #found = new Map<number, Name>();

  constructor(recorder: Recorder, definitions: Definitions) {
    this.#recorder = recorder;
    this.#definitions = definitions;
  }

  *list(): Work {
    const programs = [...this.#recorder.files.keys()];
    // A use may come before its definition, or in another file.
    for (const { body } of programs) {
      walkOnce(body, new Set(), (node) => this.#survey(node));
      yield;
    }
    for (const { source, body } of programs) {
      this.#found = new Map();
      walkOnce(body, new Set(), (node) => this.#list(node));
      const inOrder = [...this.#found].sort(([a], [b]) => a - b);
      this.byFile.set(source.name, inOrder.map(([, name]) => name));
      yield;
    }
  }

  #survey(node: Node): void {
    const { labels, variables, values, readings } = this.#recorder;
    const label = labels.get(node);
    if (node.kind === "call") this.tags.note(this.#recorder.checker, node);
    if (label !== undefined) {
      const name = spelling(node);
      if (name === undefined) this.computed.add(label.kind);
      else if (label.defines) this.#defineLabel(label.kind, name, node as StringNode);
    } else if (node.kind === "string") {
      this.strings.add(spelling(node));
    } else if (node.kind === "symbol" && !variables.has(node)) {
      const isOverload = values.has(node) && !this.#recorder.checker.memory.injected.has(node.name);
      if (!isOverload) addTo(this.#strays, node.name, node);
    } else if (node.kind === "block") {
      // An anchor that starts its line is a place to resume at; any other refers to one.
      for (const { code, start } of node.lines) {
        const first = code.kind === "call" ? code.args[0] : code;
        if (first?.kind === "anchor" && first.at === start && readings.has(first)) {
          this.#defineLabel("anchor", first.name, first);
        }
      }
    }
  }

  #defineLabel(kind: LabelKind, name: string, node: StringNode | AnchorNode): void {
    const location = locationOf(nameSpan(node));
    const made = this.#definitions.make(name, plain(node.kind), { kind, location });
    this.#labelDefinitions.set(node, made);
    addTo(this.labels[kind], name, made);
  }

  #list(node: Node): void {
    const label = this.#recorder.labels.get(node);
    if (label !== undefined && node.kind === "string") return this.#listLabel(node, label.kind);
    switch (node.kind) {
      case "name":
        return this.#listName(node);
      case "symbol":
        return this.#listSymbol(node);
      case "anchor":
        return this.#listLabel(node, "anchor");
      case "call":
        if (isDot(node)) this.#listMember(node);
        return this.#listArguments(node);
      case "function":
        for (const parameter of node.parameters) {
          this.#listDefinition(parameter, nameSpan(parameter));
        }
    }
  }

  #add(name: string, span: Span, type: Type | string | undefined, meaning: Meaning): void {
    const { source, at, end } = span;
    // An operator's sign stands for a name, but is not one.
    if (source.text.slice(at, end) !== name || this.#found.get(at)?.role === "write") return;
    const text = typeof type === "string" ? type : typeText(this.#recorder.checker, type);
    this.#found.set(at, { name, location: locationOf(span), type: text, ...meaning });
  }

  #listDefinition(site: Located, span: Span): void {
    const defined = this.#definitions.of(site);
    const { name, type } = defined;
    const sure = this.#strays.get(name)?.has(site as SymbolNode) !== true;
    this.#add(name, span, type, { role: "definition", definitions: [defined], sure });
  }

  #meaningOf(node: Located, name: string, role: Name["role"]): Meaning {
    const { uses, doubtful, checker } = this.#recorder;
    const found = uses.get(node) ?? [];
    const sure = uses.has(node) && !doubtful.has(node) && !checker.memory.injected.has(name);
    const strays = sure ? [] : this.#strays.get(name) ?? [];
    return { role, definitions: this.#definitions.behind([...found, ...strays]), sure };
  }

  #listName(node: NameNode): void {
    const { readings, assigned } = this.#recorder;
    const { name, source, at } = node;
    if (name === "_" || !source.text.startsWith(name, at)) return;
    const reading = readings.get(node);
    let meaning = this.#meaningOf(node, name, assigned.has(node) ? "write" : "read");
    // A name that is used too early is a fault, but it is plain what was meant.
    const later = meaning.definitions.length === 0 && reading && lookup(reading.scope, name);
    if (later) meaning = { ...meaning, definitions: this.#definitions.behind([bindingOf(later)]) };
    this.#add(name, nameSpan(node), reading?.type, meaning);
  }

  #listSymbol(node: SymbolNode): void {
    const { uses, doubtful, values } = this.#recorder;
    if (!uses.has(node) && !doubtful.has(node)) return this.#listDefinition(node, nameSpan(node));
    const definitions = this.#definitions.behind(uses.get(node) ?? [node]);
    const meaning = { role: "import", definitions, sure: !doubtful.has(node) } as const;
    this.#add(node.name, nameSpan(node), values.get(node)?.type, meaning);
  }

  #listMember(dot: CallNode): void {
    const { args: [holder, key], assigned } = dot;
    const { readings } = this.#recorder;
    const name = spelling(key);
    if (name === undefined) {
      if (key.kind !== "symbol" && key.at < key.end) this.computed.add("member");
      return;
    }
    let meaning = this.#meaningOf(key, name, assigned === null ? "read" : "write");
    if (meaning.definitions.length === 0) {
      const cases = this.#definitions.membersOf(readings.get(holder)?.type ?? UNKNOWN)
        .filter((member) => member.kind === "case" && member.name === name);
      meaning = { ...meaning, definitions: cases, sure: cases.length > 0 };
    }
    this.#add(name, nameSpan(key as StringNode), readings.get(assigned ?? dot)?.type, meaning);
  }

  #listArguments(call: CallNode): void {
    const { parameters, doubtfulArguments, readings } = this.#recorder;
    call.names?.forEach((name, i) => {
      const span = argumentNameSpan(call, i);
      if (name === null || span === null) return;
      const value = call.args[i];
      const found = [...parameters.get(value) ?? []].map((p) => this.#definitions.ofParameter(p));
      const sure = found.length > 0 && !doubtfulArguments.has(value);
      const meaning = { role: "argument", definitions: [...new Set(found)], sure } as const;
      this.#add(name, span, readings.get(value)?.type, meaning);
    });
  }

  #listLabel(node: StringNode | AnchorNode, kind: LabelKind): void {
    const name = node.kind === "anchor" ? node.name : spelling(node);
    if (name === undefined) return;
    const own = this.#labelDefinitions.get(node);
    const definitions = own ? [own] : [...this.labels[kind].get(name) ?? []];
    // Anchors of one name in two functions have nothing to do with each other.
    const sure = kind === "anchor" ? definitions.length === 1 : definitions.length > 0;
    const role = own ? "definition" : "read";
    this.#add(name, nameSpan(node), node.kind, { role, definitions, sure });
  }
}
