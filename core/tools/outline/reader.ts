/** Reads a story's syntax into the units and steps that its graph is drawn from. */
import type { Position } from "../../diagnostics/diagnostic.ts";
import { withoutArrow } from "../../library/modules/ink/counts.ts";
import { isHandler } from "../../library/modules/scene/scenes.ts";
import type * as Ast from "../../syntax/ast.ts";
import { isAttachedBlock, unquoted } from "../../syntax/ast.ts";
import {
  calledName,
  definitionIn,
  literalString,
  memberOf,
  operandsOf,
} from "../../syntax/forms.ts";
import { printCode } from "../../syntax/print.ts";
import { walk } from "../../syntax/walk.ts";
import type { BuiltIn } from "../catalog/built_ins.ts";
import { bindingsOf } from "../project/bindings.ts";
import type { LoadGraph } from "../project/load_graph.ts";
import type { Meaning, Resolver } from "../project/resolver.ts";
import type { Branch, Call, Leave, Step, Unit } from "./steps.ts";
import { isTranslation, optionText, wording, writtenLine } from "./texts.ts";

/** The line being read, and where its steps go. */
interface Place {
  readonly steps: Step[];
  readonly line: Ast.Line;
  /** The attached block, until something has used it. */
  readonly block: { unread: Ast.BlockNode | null };
}

/** These name a `scene` or a `scene#label`. */
const INK_MOVES: Readonly<Record<string, string>> = {
  divert: "go to",
  tunnel: "push",
  thread: "push",
};

export function readUnits(files: LoadGraph): Unit[] {
  return new Reader(files).read();
}

function positionOf({ source, at }: Ast.Located): Position {
  return source.position(at);
}

class Reader {
  readonly #files: LoadGraph;
  readonly #resolver: Resolver;
  #jumpedTo: Set<string | undefined> | undefined;
  readonly #units: Unit[] = [];
  readonly #fileUnits = new Map<Ast.Program, Unit>();
  /** The unit that each script, scene or named function's code makes. */
  readonly #made = new Map<Meaning | undefined, Unit>();
  /** Work that needs every file's definitions. */
  readonly #later: (() => void)[] = [];

  constructor(files: LoadGraph) {
    this.#files = files;
    this.#resolver = files.names;
  }

  read(): Unit[] {
    for (const program of this.#files.programs) {
      const { name } = program.source;
      const kind = this.#units.length === 0 ? "start" : "file";
      this.#fileUnits.set(program, this.#unit(kind, name, { file: name, line: 1, column: 1 }));
    }
    for (const [program, { steps }] of this.#fileUnits) this.#block(program.body, steps);
    for (const work of this.#later) work();
    return this.#units.filter(({ partOf }) => partOf === undefined);
  }

  #unit(kind: Unit["kind"], name: string, position: Position): Unit {
    const unit = { kind, name, position, steps: [], takesArguments: false };
    this.#units.push(unit);
    return unit;
  }

  #block(block: Ast.BlockNode, steps: Step[]): void {
    for (const line of block.lines) {
      if (isTranslation(line)) continue;
      const { file, line: number } = block.source.position(line.start);
      if (!block.chain) steps.push({ kind: "line", file, line: number });
      const place = { steps, line, block: { unread: line.attached } };
      this.#expression(line.code, place);
      if (line.code.kind === "text") steps.push({ kind: "text", text: wording(line.code) });
      if (place.block.unread === null) continue;
      this.#branch("maybe", writtenLine(line), undefined, place);
    }
  }

  #attached(place: Place): void {
    const { unread } = place.block;
    place.block.unread = null;
    if (unread !== null) this.#block(unread, place.steps);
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
      else if (node === place.line.code && node.kind === "anchor") this.#label(node, place);
      else if (node.kind === "name") this.#refer(node, "mentioned", place);
      else if (node.kind === "block") this.#block(node, place.steps);
      else if (node.kind === "function") this.#branch("function", undefined, node, place);
      else if (node.kind !== "call") return true;
      else if (isAttachedBlock(node)) this.#attached(place);
      else {
        const name = calledName(node) ?? "";
        if ((name === "_&_" || name === "_|_") && node.args[1]?.kind === "quote") {
          // Printing the left side of every link of a long chain would take quadratic time.
          const isShort = name === "_&_" && node.at - place.line.start < 80;
          optional.set(node.args[1], isShort ? `if ${printCode(node.args[0])}` : "");
        }
        return !(this.#special(node, place) || this.#call(node, place));
      }
      return false;
    });
  }

  /** The steps of a function literal, of a call of any other value, or of the attached block. */
  #body(callable: Ast.Node | undefined, place: Place, steps: Step[] = []): Step[] {
    const inner = { ...place, steps };
    if (callable === undefined) this.#attached(inner);
    else if (callable.kind === "function") {
      this.#expression(callable.body, inner);
      if (callable.body.kind === "text") {
        steps.push({ kind: "text", text: wording(callable.body) });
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
      const unit = this.#made.get(this.#resolver.meaningOf(node));
      return unit?.partOf ? undefined : unit;
    };
    const member = memberOf(node);
    if (node.kind !== "name" && member?.owner.kind !== "name") {
      this.#expression(member?.owner ?? node, place);
    }
    place.steps.push({ kind: "call", target, how, ...more });
  }

  /** An ordinary call. Operators are left to the walk, since their chains can be very deep. */
  #call(node: Ast.CallNode, place: Place): boolean {
    if (memberOf(node) && node.assigned === null) {
      this.#refer(node, "mentioned", place);
      return true;
    }
    const { callee } = node;
    if (calledName(node)?.includes("_") || (callee.kind === "call" && !memberOf(callee))) {
      return false;
    }
    const { name, role } = this.#resolver.called(node) ?? {};
    for (const argument of node.args) {
      if (role !== "pick" || argument.kind !== "tuple") this.#expression(argument, place);
      else for (const item of argument.items) this.#refer(item, "passed", place, { label: name });
    }
    if (node.assigned !== null) this.#expression(node.assigned, place);
    this.#refer(node.callee, "called", place);
    return true;
  }

  /** A call of the standard library or of a built-in module that bears on the graph. */
  #special(node: Ast.CallNode, place: Place): boolean {
    if (calledName(node) === "_=_") return this.#definition(node, place);
    const loaded = this.#files.loads.get(node) ?? [];
    for (const program of loaded) {
      const how = loaded.length === 1 ? "called" : "passed";
      place.steps.push({ kind: "call", how, target: () => this.#fileUnits.get(program) });
    }
    if (loaded.length > 0) return true;
    const called = this.#resolver.called(node);
    return called !== undefined && (this.#control(called, node, place) ||
      this.#stop(called, node, place) || this.#declaration(called, node, place));
  }

  #control({ name, role, block = 0 }: BuiltIn, node: Ast.CallNode, place: Place): boolean {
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
      case "gather":
        steps.push({ kind: "text" });
        return true;
      case "visit":
        if (first?.kind === "anchor") this.#label(first, place);
        return true;
      case "fallback":
      case "otherwise":
        return this.#branch("fallback", "no option left", first, place);
      case "once":
        return line.attached !== null && optionText(node, this.#resolver) === undefined &&
          this.#branch("if", "once", undefined, place);
      case "ask":
        for (const argument of node.args) this.#expression(argument, place);
        steps.push({ kind: "text" });
        return true;
      case "from":
      case "resume":
        if (first === undefined) return false;
        this.#refer(
          first,
          "called",
          place,
          second?.kind === "anchor" ? { anchor: second.name } : {},
        );
        return true;
    }
    if (role !== "loop" && role !== "leave" && role !== "transition") return false;
    const given = role === "loop" ? node.args.slice(0, block) : node.args;
    for (const argument of given) this.#expression(argument, place);
    if (role === "leave") steps.push({ kind: role, how: name as Leave });
    else if (name === "jump to") {
      const [scene, label] = (second ? [first, second] : [undefined, first]).map(literalString);
      steps.push({ kind: "transition", how: second ? "go to" : name, scene, label });
    } else if (role === "transition") {
      const named = literalString(first);
      const [scene, label] = name in INK_MOVES && named !== undefined
        ? withoutArrow(named).split("#")
        : [named];
      steps.push({ kind: role, how: INK_MOVES[name] ?? name, scene, label });
    } else {
      const test = first?.kind === "function" ? first.body : undefined;
      const isEndless = test !== undefined && this.#resolver.builtIn(test)?.name === "true";
      const how = name === "menu" ? name : isEndless ? "for ever" : "counted";
      const subject = name === "for" ? second : test;
      const label = subject ? `${name} ${printCode(subject)}` : name;
      const body = this.#body(node.args[block], place);
      steps.push({ kind: role, how, label, position: positionOf(node), body });
    }
    return true;
  }

  /** One that a `jump to` names is drawn like a checkpoint. */
  #label(node: Ast.AnchorNode, { steps }: Place): void {
    this.#jumpedTo ??= new Set(
      ["jump to", ...Object.keys(INK_MOVES)].flatMap((name) =>
        this.#resolver.mentionsOf(name).map(({ call }) =>
          literalString(call?.args.at(name === "jump to" ? -1 : 0))?.split("#").at(-1)
        )
      ),
    );
    if (!this.#jumpedTo.has(node.name)) return;
    steps.push({ kind: "checkpoint", label: node.name, position: positionOf(node), body: [] });
  }

  #stop({ name }: BuiltIn, node: Ast.CallNode, place: Place): boolean {
    const [first, second] = node.args;
    if (name === "checkpoint" && first?.kind === "anchor") {
      const body = this.#body(second, place);
      place.steps.push({ kind: name, label: first.name, position: positionOf(first), body });
      return true;
    }
    const text = optionText(node, this.#resolver);
    if (name === "enabled if") return second !== undefined && this.#enabledIf(node, text, place);
    const isComputed = first !== undefined && node === place.line.code &&
      (name === "write choice" || (name === "*_" && !["tuple", "struct"].includes(first.kind)));
    if (text === undefined && !isComputed) return false;
    this.#expression(first, place);
    place.steps.push({
      kind: "option",
      label: text ? wording(text) : `{${printCode(first)}}`,
      position: positionOf(text ?? first),
      body: this.#body(name === "once" || name === "offer if" ? undefined : second, place),
      once: name === "once",
    });
    return true;
  }

  /** It leads where an option under an `if` would. */
  #enabledIf({ args }: Ast.CallNode, text: Ast.TextNode | undefined, place: Place): true {
    const [condition, option, more] = args;
    for (const argument of args) this.#expression(argument, place);
    const once = more && (operandsOf(more, "_=_")?.[1] ?? more);
    const step: Step = {
      kind: "option",
      label: text ? wording(text) : `{${printCode(option)}}`,
      position: positionOf(text ?? option),
      body: this.#body(undefined, place),
      once: once !== undefined && this.#resolver.builtIn(once)?.name !== "false",
    };
    const label = `if ${printCode(condition.kind === "function" ? condition.body : condition)}`;
    place.steps.push({ kind: "branch", how: "maybe", label, body: [step] });
    return true;
  }

  #declaration({ name, role }: BuiltIn, node: Ast.CallNode, place: Place): boolean {
    const [first, second] = node.args;
    if (first === undefined) return false;
    const title = (): string => literalString(first) ?? `{${printCode(first)}}`;
    if (role === "place") {
      const unit = this.#unit(name === "scene" ? name : "script", title(), positionOf(node));
      this.#made.set(node, unit);
      if (name === "scene" && second && second.kind !== "function") {
        this.#hooks(unit, second, place);
      } else this.#body(second, place, unit.steps);
    } else if (name === "storylet" && second) {
      const label = `${title()}.${literalString(second) ?? `{${printCode(second)}}`}`;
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
      this.#expression(first, place);
    } else return false;
    return true;
  }

  /** The functions of a scene that is given as a struct or a file become steps of the scene. */
  #hooks(scene: Unit, given: Ast.Node, place: Place): void {
    const add = (label: string, body: Step[]): void => {
      if (label === "enter") scene.steps.push(...body);
      else scene.steps.unshift({ kind: "branch", how: "aside", label, body });
    };
    if (given.kind === "struct") {
      for (const item of given.items) {
        const [key, handler] = operandsOf(item, "_:_") ?? [];
        if (key) add(literalString(key) ?? "", this.#body(handler, place));
      }
      return;
    }
    this.#later.push(() => {
      const file = this.#resolver.meaningOf(given);
      const names = file?.kind === "file" ? bindingsOf(file.program).exports.definitions : [];
      for (const [hook] of names) {
        if (!isHandler(hook)) continue;
        const unit = this.#made.get(this.#resolver.member(given, hook));
        if (unit === undefined) continue;
        unit.partOf ??= scene;
        add(hook, unit.steps);
      }
    });
  }

  #definition(node: Ast.CallNode, place: Place): boolean {
    const { symbol, value = node.args[1] } = definitionIn(node) ?? {};
    if (value === undefined) return false;
    if (symbol === undefined || value.kind !== "function") {
      this.#expression(value, place);
      return true;
    }
    // The members of an overload are one function, of which any may run.
    const earlier = this.#made.get(this.#resolver.meaningOf(symbol));
    const isOverload = earlier?.kind === "function" && earlier.name === symbol.name;
    const unit = isOverload ? earlier : this.#unit("function", symbol.name, positionOf(symbol));
    this.#made.set(value, unit);
    unit.takesArguments ||= value.parameters.length > 0;
    if (!isOverload) this.#body(value, place, unit.steps);
    else unit.steps.unshift({ kind: "branch", how: "function", body: this.#body(value, place) });
    return true;
  }
}
