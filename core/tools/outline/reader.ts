/** From syntax to units and their steps. */
import type { Position } from "../../diagnostics/diagnostic.ts";
import type * as Ast from "../../syntax/ast.ts";
import { isAttachedBlock, unquoted } from "../../syntax/ast.ts";
import { printCode } from "../../syntax/print.ts";
import { walk } from "../../syntax/walk.ts";
import type { StoryFiles } from "./loaded_files.ts";
import * as forms from "./forms.ts";
import { asUnit, Names, Resolver } from "./names.ts";
import type { Branch, Call, Step, Unit } from "./steps.ts";

/** The line being read, and where its steps go. */
interface Place {
  readonly names: Names;
  readonly exports: Names;
  readonly steps: Step[];
  readonly line: Ast.Line;
  /** The attached block, until something has used it. */
  readonly block: { unread: Ast.BlockNode | null };
}

const SCENE_HOOKS = ["exit", "suspend", "resume", "update", "draw", "enter"];
const TRANSITIONS = ["go to", "switch", "push", "start", "pop"];
const MODULES: readonly [path: string, exported: readonly string[]][] = [
  ["std:scene", ["scene", ...TRANSITIONS]],
  ["std:story", ["once", "fallback", "menu", "leave menu", "storylet", "play storylet"]],
];

export function readUnits(files: StoryFiles): Unit[] {
  return new Reader(files).read();
}

function positionOf({ source, at }: Ast.Located): Position {
  return source.position(at);
}

class Reader {
  readonly #files: StoryFiles;
  readonly #resolver: Resolver;
  readonly #units: Unit[] = [];
  readonly #fileUnits = new Map<Ast.Program, Unit>();
  /** The variables that hold a built-in module. */
  readonly #builtIn = new Set<string>();
  /** Work that needs every file's definitions. */
  readonly #later: (() => void)[] = [];

  constructor(files: StoryFiles) {
    this.#files = files;
    this.#resolver = new Resolver(files.programs[0], files.loads);
  }

  read(): Unit[] {
    for (const program of this.#files.programs) {
      const { name } = program.source;
      const kind = this.#units.length === 0 ? "start" : "file";
      this.#fileUnits.set(program, this.#unit(kind, name, { file: name, line: 1, column: 1 }));
    }
    for (const [program, { steps }] of this.#fileUnits) {
      const exports = this.#resolver.exportsOf(program);
      this.#block(program.body, { names: exports, exports, steps });
    }
    for (const work of this.#later) work();
    return this.#units.filter(({ partOf }) => partOf === undefined);
  }

  #unit(kind: Unit["kind"], name: string, position: Position): Unit {
    const unit = { kind, name, position, steps: [], takesArguments: false };
    this.#units.push(unit);
    return unit;
  }

  #block(block: Ast.BlockNode, outer: Omit<Place, "line" | "block">): void {
    const { exports, steps } = outer;
    const names = new Names(outer.names);
    for (const line of block.lines) {
      if (forms.isTranslation(line)) continue;
      const { file, line: number } = block.source.position(line.start);
      if (!block.chain) steps.push({ kind: "line", file, line: number });
      const place = { names, exports, steps, line, block: { unread: line.attached } };
      this.#expression(line.code, place);
      if (line.code.kind === "text") steps.push({ kind: "text", text: forms.wording(line.code) });
      if (place.block.unread === null) continue;
      this.#branch("maybe", forms.writtenLine(line), undefined, place);
    }
  }

  #attached(place: Place): void {
    const { unread } = place.block;
    place.block.unread = null;
    if (unread !== null) this.#block(unread, place);
  }

  #expression(root: Ast.Node, place: Place): void {
    const optional = new Map<Ast.Node, string>();
    walk(root, (node) => {
      const condition = optional.get(node);
      if (condition !== undefined) {
        const body: Step[] = [];
        place.steps.push({ kind: "branch", how: "maybe", label: condition || undefined, body });
        this.#expression(unquoted(node), { ...place, steps: body });
      } else if (node.kind === "flush") place.steps.push({ kind: "text" });
      else if (node.kind === "name") this.#refer(node, "mentioned", place);
      else if (node.kind === "block") this.#block(node, place);
      else if (node.kind === "function") this.#branch("function", undefined, node, place);
      else if (node.kind !== "call") return true;
      else if (isAttachedBlock(node)) this.#attached(place);
      else {
        const name = forms.calledName(node) ?? "";
        if ((name === "_&_" || name === "_|_") && node.args[1]?.kind === "quote") {
          // Printing the left side of every link of a long chain would take quadratic time.
          const isShort = name === "_&_" && node.at - place.line.start < 80;
          optional.set(node.args[1], isShort ? `if ${printCode(node.args[0])}` : "");
        }
        return !(this.#special(name, node, place) || this.#call(name, node, place));
      }
      return false;
    });
  }

  /** The steps of a function literal, of a call of any other value, or of the attached block. */
  #body(callable: Ast.Node | undefined, place: Place, steps: Step[] = []): Step[] {
    const inner = { ...place, steps, names: new Names(place.names) };
    if (callable === undefined) this.#attached(inner);
    else if (callable.kind === "function") {
      for (const { name } of callable.parameters) inner.names.define(name);
      this.#expression(callable.body, inner);
      if (callable.body.kind === "text") {
        steps.push({ kind: "text", text: forms.wording(callable.body) });
      }
    } else this.#refer(callable, "called", inner);
    return steps;
  }

  #branch(
    how: Branch["how"],
    label: string | undefined,
    callable: Ast.Node | undefined,
    place: Place,
  ): true {
    place.steps.push({ kind: "branch", how, label, body: this.#body(callable, place) });
    return true;
  }

  #refer(node: Ast.Node, how: Call["how"], place: Place, more?: Partial<Call>): void {
    const target = (): Unit | undefined => {
      const unit = asUnit(this.#resolver.meaning(node, place.names));
      return unit?.partOf ? undefined : unit;
    };
    const member = forms.memberOf(node);
    if (node.kind !== "name" && member?.owner.kind !== "name") {
      this.#expression(member?.owner ?? node, place);
    }
    place.steps.push({ kind: "call", target, how, ...more });
  }

  /** An ordinary call. Operators are left to the walk, since their chains can be very deep. */
  #call(name: string, node: Ast.CallNode, place: Place): boolean {
    if (forms.memberOf(node) && node.assigned === null) {
      this.#refer(node, "mentioned", place);
      return true;
    }
    if (name.includes("_") || (node.callee.kind === "call" && name === "")) return false;
    const picks = ["cycle", "next", "random", "rand or random"].includes(name);
    for (const argument of node.args) {
      if (!picks || argument.kind !== "tuple") this.#expression(argument, place);
      else for (const item of argument.items) this.#refer(item, "passed", place, { label: name });
    }
    if (node.assigned !== null) this.#expression(node.assigned, place);
    this.#refer(node.callee, "called", place);
    return true;
  }

  /** A call of the standard library or of a built-in module that bears on the graph. */
  #special(name: string, node: Ast.CallNode, place: Place): boolean {
    if (name === "_=_") return this.#definition(node, place);
    if (name !== "*_" && !this.#meansBuiltIn(name, node.callee, place)) return false;
    return this.#control(name, node, place) || this.#stop(name, node, place) ||
      this.#declaration(name, node, place);
  }

  #meansBuiltIn(name: string, callee: Ast.Node, { names }: Place): boolean {
    const module = MODULES.find(([, exported]) => exported.includes(name));
    if (module && !this.#files.modules.has(module[0])) return false;
    if (callee.kind === "name") return !names.has(callee.name);
    const member = forms.memberOf(callee);
    return member !== undefined && this.#isBuiltIn(member.owner);
  }

  #control(name: string, node: Ast.CallNode, place: Place): boolean {
    const { steps, line } = place;
    const [first, second, third] = node.args;
    switch (name) {
      case "if":
      case "else if":
        if (first === undefined) return false;
        this.#expression(first, place);
        this.#branch(name, `${name} ${printCode(first)}`, second, place);
        return third === undefined || this.#branch("else", "else", third, place);
      case "else":
        return this.#branch("else", "else", first, place);
      case "fallback":
        return this.#branch("fallback", "no option left", first, place);
      case "once":
        return line.attached !== null && forms.optionText(node) === undefined &&
          this.#branch("if", "once", undefined, place);
      case "while":
      case "for":
      case "menu": {
        const test = first?.kind === "function" ? printCode(first.body) : "";
        const how = name === "menu" ? name : /^(true|vrai)$/.test(test) ? "for ever" : "counted";
        const given = { while: 1, for: 2, menu: 0 }[name];
        for (const argument of node.args.slice(0, given)) this.#expression(argument, place);
        const label = name === "for" && second ? `for ${printCode(second)}` : `${name} ${test}`;
        const body = this.#body(node.args[given], place);
        steps.push({ kind: "loop", how, label: label.trim(), position: positionOf(node), body });
        return true;
      }
      case "return":
      case "break":
      case "continue":
      case "leave menu":
        for (const argument of node.args) this.#expression(argument, place);
        steps.push({ kind: "leave", how: name });
        return true;
      case "from":
        if (first === undefined) return false;
        this.#refer(
          first,
          "called",
          place,
          second?.kind === "anchor" ? { anchor: second.name } : {},
        );
        return true;
    }
    if (!TRANSITIONS.includes(name)) return false;
    for (const argument of node.args) this.#expression(argument, place);
    steps.push({ kind: "transition", how: name, scene: forms.stringIn(first) });
    return true;
  }

  #stop(name: string, node: Ast.CallNode, place: Place): boolean {
    const [first, second] = node.args;
    if (name === "checkpoint" && first?.kind === "anchor") {
      const body = this.#body(second, place);
      place.steps.push({ kind: name, label: first.name, position: positionOf(first), body });
      return true;
    }
    const text = forms.optionText(node);
    const isComputed = first !== undefined && node === place.line.code &&
      (name === "write choice" || (name === "*_" && !["tuple", "struct"].includes(first.kind)));
    if (text === undefined && !isComputed) return false;
    this.#expression(first, place);
    place.steps.push({
      kind: "option",
      label: text ? forms.wording(text) : `{${printCode(first)}}`,
      position: positionOf(text ?? first),
      body: this.#body(name === "once" ? undefined : second, place),
      once: name === "once",
    });
    return true;
  }

  #declaration(name: string, node: Ast.CallNode, place: Place): boolean {
    const [first, second] = node.args;
    const loaded = this.#files.loads.get(node);
    if (loaded) {
      place.steps.push({ kind: "call", how: "called", target: () => this.#fileUnits.get(loaded) });
      return true;
    }
    if (first === undefined) return false;
    const title = (): string => forms.stringIn(first) ?? `{${printCode(first)}}`;
    if (name === "script" || name === "scene") {
      const unit = this.#unit(name, title(), positionOf(node));
      this.#resolver.made.set(node, unit);
      if (name === "scene" && second && second.kind !== "function") {
        this.#hooks(unit, second, place);
      } else this.#body(second, place, unit.steps);
    } else if (name === "storylet" && second) {
      const label = `${title()}.${forms.stringIn(second) ?? `{${printCode(second)}}`}`;
      this.#body(undefined, place, this.#unit("script", label, positionOf(node)).steps);
    } else if (name === "play storylet") {
      const body: Step[] = [];
      place.steps.push({ kind: "branch", how: "if", body });
      this.#later.push(() => {
        for (const unit of this.#units) {
          if (unit.kind !== "script" || !unit.name.startsWith(`${title()}.`)) continue;
          body.push({ kind: "call", how: "passed", target: () => unit });
        }
      });
    } else if (name === "import" && second) {
      this.#import(first, second, place);
    } else return false;
    return true;
  }

  #import(file: Ast.Node, wanted: Ast.Node, place: Place): void {
    this.#expression(file, place);
    for (const symbol of wanted.kind === "tuple" ? wanted.items : [wanted]) {
      // What a built-in module exports stays known by its name.
      if (symbol.kind !== "symbol" || this.#isBuiltIn(file)) continue;
      (symbol.exported ? place.exports : place.names)
        .define(symbol.name, (hops) => this.#resolver.member(file, symbol.name, place.names, hops));
    }
  }

  #isBuiltIn(file: Ast.Node): boolean {
    if (file.kind === "name") return this.#builtIn.has(file.name);
    return forms.loadedPath(file)?.startsWith("std:") ?? false;
  }

  /** The functions of a scene that is given as a struct or a file become steps of the scene. */
  #hooks(scene: Unit, given: Ast.Node, place: Place): void {
    const add = (label: string, body: Step[]): void => {
      if (label === "enter") scene.steps.push(...body);
      else scene.steps.unshift({ kind: "branch", how: "aside", label, body });
    };
    if (given.kind === "struct") {
      for (const item of given.items) {
        if (item.kind !== "call" || forms.calledName(item) !== "_:_") continue;
        add(forms.stringIn(item.args[0]) ?? "", this.#body(item.args[1], place));
      }
      return;
    }
    this.#later.push(() => {
      for (const hook of SCENE_HOOKS) {
        const unit = asUnit(this.#resolver.member(given, hook, place.names));
        if (unit === undefined) continue;
        unit.partOf ??= scene;
        add(hook, unit.steps);
      }
    });
  }

  #definition({ args: [quote, value] }: Ast.CallNode, place: Place): boolean {
    if (quote?.kind !== "quote" || value === undefined) return false;
    const target = quote.code;
    if (target.kind !== "symbol") {
      walk(target, (node) => void (node.kind === "symbol" && place.names.define(node.name)));
      this.#expression(value, place);
      return true;
    }
    const names = target.exported ? place.exports : place.names;
    if (value.kind !== "function") {
      if (this.#isBuiltIn(value)) this.#builtIn.add(target.name);
      this.#expression(value, place);
      names.define(target.name, (hops) => this.#resolver.meaning(value, place.names, hops));
      return true;
    }
    // The members of an overload are one function, of which any may run.
    const earlier = asUnit(names.own(target.name));
    const isOverload = earlier?.kind === "function" && earlier.name === target.name;
    const unit = isOverload ? earlier : this.#unit("function", target.name, positionOf(target));
    names.define(target.name, () => unit);
    unit.takesArguments ||= value.parameters.length > 0;
    if (!isOverload) this.#body(value, place, unit.steps);
    else unit.steps.unshift({ kind: "branch", how: "function", body: this.#body(value, place) });
    return true;
  }
}
