/** Scripts and their checkpoints. */
import { intern, type Name } from "../../vm/compiler/names.ts";
import { Fault } from "../../diagnostics/fault.ts";
import { describe } from "../../vm/values/describe.ts";
import { getEntry } from "../../vm/values/entries.ts";
import {
  Closure,
  isFunctionLike,
  membersOf,
  Native,
  NO_ARGUMENTS,
  Overload,
  POSITIONAL,
} from "../../vm/values/functions.ts";
import { Script } from "../../vm/values/script.ts";
import { Anchor, isTruthy, Table, type Tuple, unwrap, type Value } from "../../vm/values/value.ts";
import type { Branch } from "../../vm/branch.ts";
import type { Epoch } from "../../vm/cell.ts";
import { resolve } from "../../vm/lookup.ts";
import type { Continuation, Machine, Outcome } from "../../vm/machine.ts";
import { extendOverload } from "../../vm/overloads.ts";
import { Binding, type BindingTable, type Scope, soughtAnchor, Variable } from "../../vm/scope.ts";
import { formatPart } from "../../vm/texts.ts";
import { declare } from "../../vm/variables.ts";
import { blockFunction } from "./blocks.ts";
import { elementAt, storeEntry } from "./containers.ts";
import { persistedOr } from "./general.ts";
import { family, madeNative, native } from "./native.ts";
import { callFrom, mergeBranch } from "./resuming.ts";
import { asScript } from "./scopes.ts";

function misused(what: string, expected: string, value: Value, branch: Branch): Fault {
  return new Fault(
    "wrong-type",
    `The script's \`${what}\` must be ${expected}, not ${describe(value, branch)}.`,
  );
}

export function runsOf({ runKey }: Script, branch: Branch): number {
  const runs = persistedOr(branch, runKey, 0);
  if (typeof runs !== "number") throw misused("run", "a number", runs, branch);
  return runs;
}

/** `persist(key, start)`, with a table of its own if `start` is `()`. */
function persistedMember(branch: Branch, key: Value, start: Value): Value {
  return branch.persisted(key) ??
    persistedOr(branch, key, start ?? new Table(new Map(), branch.epoch));
}

function countVisit({ reachedKey }: Script, anchor: Anchor, vm: Machine): null {
  const reached = persistedMember(vm.branch, reachedKey, null);
  if (!(reached instanceof Table)) throw misused("reached", "a table", reached, vm.branch);
  const visits = getEntry(vm.branch.read(reached), anchor, vm.meter) ?? 0;
  if (typeof visits !== "number") {
    throw misused(`reached(#${anchor.name})`, "a number", visits, vm.branch);
  }
  return storeEntry(reached, anchor, visits + 1, vm);
}

function passCheckpoint(
  script: Script,
  anchor: Anchor,
  given: Value | undefined,
  vm: Machine,
  caller: Scope,
): Outcome {
  vm.branch.persist(script.checkpointKey, anchor);
  const entry = vm.branch.read(script.entry);
  const isEntry = entry instanceof Anchor && entry.name === anchor.name;
  const hasOnResume = given === undefined ? caller.attached !== null : isTruthy(given);
  if (hasOnResume && (isEntry || soughtAnchor(caller) !== null)) {
    return vm.callAndDrop(
      given ?? blockFunction(vm, caller, false),
      NO_ARGUMENTS,
      POSITIONAL,
      caller,
    );
  }
  if (isEntry) return null;
  countVisit(script, anchor, vm);
  return mergeBranch(vm, true, caller);
}

export const [GETTER, SETTER] = ["script getter", "script setter"];

const memberGetter = family(
  GETTER,
  (key: Value, start: Value) =>
    madeNative("persist", "()", (_, vm) => persistedMember(vm.branch, key, start)),
);

const memberSetter = family(
  SETTER,
  (key: Value) =>
    madeNative("persist", "() = value", ([value]: [Value], vm) => {
      vm.branch.persist(key, value);
      return null;
    }),
);

const checkOf = family(
  "script check",
  (script: Value) =>
    madeNative(
      "check",
      "(anchor::is anchor)",
      ([anchor]: [Anchor], vm) => countVisit(asScript(script, vm), anchor, vm),
    ),
);

const checkpointOf = family("script checkpoint", (script: Value) =>
  madeNative(
    "checkpoint",
    "(anchor::is anchor, on resume=attached block(default=()))",
    ([anchor, onResume]: [Anchor, Value?], vm, caller) =>
      passCheckpoint(asScript(script, vm), anchor, onResume, vm, caller),
  ));

export const SCRIPT_MEMBERS: readonly string[] = [
  "current checkpoint",
  "reached",
  "run",
  "check",
  "checkpoint",
];

const MEMBERS = SCRIPT_MEMBERS.map(intern);

/** The first three are aliases of persistent keys. */
const ALIASES = 3;

/** In the order of `MEMBERS`. */
function membersOfScript(script: Script): (Overload | Native)[] {
  const alias = (key: string, start: Value): Overload =>
    new Overload([memberGetter(key, start), memberSetter(key)]);
  return [
    alias(script.checkpointKey, false),
    alias(script.reachedKey, null),
    alias(script.runKey, 0),
    checkOf(script),
    checkpointOf(script),
  ];
}

/** A scope's bindings, which start with a script's members. Most are never used, so they are made late. */
class MemberTable implements BindingTable {
  declare readonly script: Script;
  declare private readonly epoch: Epoch;
  declare private readonly time: number;
  declare private members: Binding[] | null;
  declare private others: Map<Name, Binding> | null;

  constructor(script: Script, { epoch, runtime }: Branch) {
    this.script = script;
    this.epoch = epoch;
    this.time = runtime.clock;
    this.members = null;
    this.others = null;
  }

  get isUnused(): boolean {
    return this.members === null;
  }

  private get made(): Binding[] {
    return this.members ??= membersOfScript(this.script).map((value, at) => {
      const variable = new Variable(value, this.epoch);
      variable.alias = at < ALIASES;
      return new Binding(MEMBERS[at], variable, true, this.time);
    });
  }

  get(name: Name): Binding | undefined {
    const at = MEMBERS.indexOf(name);
    return at < 0 ? this.others?.get(name) : this.made[at];
  }

  set(name: Name, binding: Binding): void {
    const at = MEMBERS.indexOf(name);
    if (at < 0) (this.others ??= new Map()).set(name, binding);
    else this.made[at] = binding;
  }

  values(): Binding[] {
    return [...this.made, ...this.others?.values() ?? []];
  }
}

/** The script that was made of the function with this definition scope, if one was. */
export function scriptDefinedIn(scope: Scope, branch: Branch): Script | null {
  const { table } = scope;
  if (table instanceof MemberTable && table.isUnused) return table.script;
  // It is known by its `checkpoint` function, which is made from it.
  const binding = branch.binding(scope, MEMBERS[4]);
  const value = binding?.own ? branch.read(binding.variable) : null;
  if (!isFunctionLike(value)) return null;
  const source = membersOf(value).find((member) => member instanceof Native)?.recipe?.args[0];
  return source instanceof Script ? source : null;
}

export function makeScript(name: string, body: Closure, branch: Branch): Script {
  const script = new Script(name, body, branch.epoch);
  const { scope } = body;
  const isPlain = branch.runtime.fastPaths && scope.epoch === branch.epoch && scope.isEmpty &&
    resolve(scope, MEMBERS[3], branch) === null && resolve(scope, MEMBERS[4], branch) === null;
  if (isPlain) scope.useTable(new MemberTable(script, branch));
  else declareMembers(script, branch);
  return script;
}

function declareMembers(script: Script, branch: Branch): void {
  const { scope } = script.value;
  membersOfScript(script).forEach((value, at) => {
    const name = MEMBERS[at];
    if (at >= ALIASES) {
      const outer = resolve(scope, name, branch)?.variable;
      const old = outer === undefined || outer.alias ? null : branch.read(outer);
      const inherited = isFunctionLike(old) ? membersOf(old) : [];
      declare(
        scope,
        name,
        extendOverload(membersOf(value), inherited, branch, name.text, true),
        branch,
      );
    } else if (branch.binding(scope, name)?.own) {
      throw new Fault(
        "already-defined",
        `This function already has a \`${name.text}\`: it cannot become a script again.`,
      );
    } else declare(scope, name, value, branch).alias = true;
  });
}

export const countRun: Continuation<[Script]> = (_, { branch }, [script]) => {
  branch.persist(script.runKey, runsOf(script, branch) + 1);
  return null;
};

function play(script: Script, vm: Machine, caller: Scope): Outcome {
  const { branch } = vm;
  const checkpoint = persistedOr(branch, script.checkpointKey, false);
  if (isTruthy(checkpoint) && !(checkpoint instanceof Anchor)) {
    throw misused("current checkpoint", "an anchor", checkpoint, branch);
  }
  const entry = checkpoint instanceof Anchor ? checkpoint : null;
  branch.write(script.entry, entry);
  vm.after(countRun, [script]);
  return entry === null
    ? vm.call(script.value, NO_ARGUMENTS, POSITIONAL, caller)
    : callFrom(vm, script.value, entry, caller);
}

function playFrom([value, anchor = null]: [Value, Value?], vm: Machine, caller: Scope): Outcome {
  const script = asScript(value, vm);
  vm.branch.persist(script.checkpointKey, anchor);
  return play(script, vm, caller);
}

/** A function that calls the element of a tuple that `pick` gives. */
function selector(name: string, pick: (items: readonly Value[], vm: Machine) => Value): Native {
  return native(name, "(l::is tuple)", ([{ items }]: [Tuple], vm, caller) => {
    if (items.length === 0) {
      throw new Fault("bad-index", `\`${name}\` needs at least one script to pick from.`);
    }
    const picked = pick(items, vm);
    vm.after(unwrap);
    return vm.call(picked, NO_ARGUMENTS, POSITIONAL, caller);
  });
}

export const SCRIPTS: readonly Native[] = [
  native("script", "(name, fn=attached block!)", ([name, given]: [Value, Value?], vm, caller) => {
    const body = given === undefined ? blockFunction(vm, caller, false) : given;
    if (!(body instanceof Closure)) {
      throw new Fault(
        "wrong-type",
        `A script is made from a block or a function, not from ${describe(body, vm.branch)}.`,
      );
    }
    vm.after((text) => makeScript(text as string, body, vm.branch));
    return formatPart(vm, name, false, vm.runtime.root);
  }),
  native(
    "_!",
    "(s::is script)",
    ([script]: [Value], vm, caller) => play(asScript(script, vm), vm, caller),
  ),
  native("from", "(s::is script, a::is anchor)", playFrom),
  native("from", "(s::is script, anchor::is nil=())", playFrom),
  selector(
    "next",
    (items, vm) =>
      items.find((item) => runsOf(asScript(item, vm), vm.branch) === 0) ?? items[items.length - 1],
  ),
  selector("cycle", ([first, ...others], vm) => {
    const runs = runsOf(asScript(first, vm), vm.branch);
    return others.find((item) => runsOf(asScript(item, vm), vm.branch) < runs) ?? first;
  }),
  selector("random", (items, vm) => elementAt(items, vm.runtime.services.random(1, items.length))),
];
