/** The buffer, the tags and the checkpoints of Anselme 1. */
import { flushCompletely } from "../../../vm/buffer.ts";
import type { Continuation, Machine, Outcome } from "../../../vm/machine.ts";
import { callerOf, ordinary, type Scope, soughtAnchor } from "../../../vm/scope.ts";
import { changeSetting, setting } from "../../../vm/settings.ts";
import { SKIPPING, TIDY } from "../../../vm/old_rules.ts";
import { getEntry } from "../../../vm/values/entries.ts";
import { type Member, POSITIONAL } from "../../../vm/values/functions.ts";
import { Anchor, Return, Text, type Value } from "../../../vm/values/value.ts";
import { blockFunction } from "../../standard/blocks.ts";
import { dropMenu } from "../../standard/dialogue.ts";
import { callFrom } from "../../standard/resuming.ts";
import { marks } from "../flow.ts";
import { type Export, exported } from "../module.ts";
import { reference } from "./references.ts";
import { pathOf, show } from "./values.ts";

/** Set from the start of a resume until its checkpoint is met. */
const ENTERING = "anselme1/entering";

function flusher(name: string, isDue: (vm: Machine) => boolean): Export {
  return exported(
    name,
    "()",
    (_, vm, caller) => !vm.captured && isDue(vm) ? flushCompletely(vm, caller) : null,
  );
}

function said([body, dialect]: [Value, number?], vm: Machine, caller: Scope): Outcome {
  const outer = vm.captured;
  const texts: Text[] = vm.captured = [];
  vm.after((value) => {
    vm.captured = outer;
    const last = value instanceof Text
      ? value.parts
      : [{ text: show(value, vm, dialect), tags: caller.context.tags }];
    return new Text(texts.flatMap(({ parts }) => parts).concat(last), null);
  });
  return vm.call(body, [], POSITIONAL, caller);
}

const bookmarkOf = ({ branch }: Machine, owner: string): string =>
  pathOf(branch.persisted(`${owner}.🔖`));

function bookmark({ branch }: Machine, owner: string, path: string): void {
  branch.persist(`${owner}.🔖`, reference(path));
}

function reach({ branch }: Machine, path: string): void {
  branch.persist(`${path}.🏁`, Number(branch.persisted(`${path}.🏁`)) + 1);
}

/** Before dialect 24, it is the end of the block that counts as reaching the checkpoint. */
export const endCheckpoint: Continuation<[string, string, Value]> = (value, vm, args) => {
  const [owner, path, isOld] = args;
  if (isOld && value instanceof Return) return value;
  if (isOld) reach(vm, path);
  if (isOld && !bookmarkOf(vm, owner).startsWith(`${path}.`)) bookmark(vm, owner, path);
  vm.branch.merge();
  return value instanceof Return ? value : null;
};

export const skipOptions: Continuation<[Scope]> = (_, { branch }) =>
  changeSetting(branch, SKIPPING, true);

/** The options that the resume went into are to drop more than the rest of their own menu. */
function arrive(vm: Machine, { context: { resume } }: Scope): void {
  changeSetting(vm.branch, ENTERING, null);
  for (const frame of marks(vm, dropMenu)) {
    if (frame.args[0].context.resume === resume) frame.continuation = skipOptions;
  }
}

function marker(name: string, isOld: boolean): Export {
  return exported(
    name,
    "(anchor::is anchor, owner::is string)",
    ([anchor, owner]: [Anchor, string], vm, caller) => {
      const path = `${owner}.${anchor.name.replaceAll("·", ".")}`;
      const isAround = soughtAnchor(caller) !== null;
      const isEntered = isAround || setting(vm.branch, ENTERING) === path;
      if (!isAround && !(isEntered && isOld)) bookmark(vm, owner, path);
      if (!isEntered) reach(vm, path);
      else if (!isAround) arrive(vm, caller);
      vm.after(endCheckpoint, [owner, path, isOld && isEntered]);
      return isEntered && caller.attached
        ? vm.call(blockFunction(vm, caller, true), [], POSITIONAL, caller)
        : null;
    },
  );
}

function resume([body, owner, name]: [Member, string, string?], vm: Machine, at: Scope): Outcome {
  const path = name === undefined ? bookmarkOf(vm, owner) : `${owner}.${name}`;
  if (!path.startsWith(`${owner}.`)) return vm.call(body, [], POSITIONAL, at);
  changeSetting(vm.branch, ENTERING, path);
  return callFrom(vm, body, new Anchor(path.slice(owner.length + 1).replaceAll(".", "·")), at);
}

export const EVENTS: readonly Export[] = [
  flusher("flush", () => true),
  flusher("before text", ({ branch }) => branch.buffer.choices.length > 0),
  flusher(
    "before options",
    ({ branch }) => branch.buffer.texts.length > 0 && !setting(branch, SKIPPING),
  ),
  exported("tidy spaces", "()", (_, { branch }) => changeSetting(branch, TIDY, true)),
  exported("said", "(body, dialect::is number=25)", said),
  exported("untaken", "()", (_args, _vm, caller) => !ordinary(caller).status),
  exported("caller tags", "()", (_args, _vm, at) => (callerOf(at) ?? at).context.tags),
  exported("next tag", "()", (_, { meter }, { context: { tags } }) => {
    let key = 1;
    while (getEntry(tags.entries, key, meter) !== undefined) key++;
    return key;
  }),
  marker("mark", false),
  marker("old mark", true),
  exported("resume", '(body::is function, owner::is string, checkpoint::is string="")', resume),
];
