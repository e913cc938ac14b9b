/**
 * The persistent key under which an unnamed `once` or variation remembers. It is made of what an
 * edit elsewhere or a translation leaves alone:
 *
 * - its owner: the script, scene or storylet around it, else the named function, else the file;
 * - its first words, as they are written in the original;
 * - how many constructs of the same owner with the same first words come before it.
 *
 * These keys are in players' saves, so the way they are made must never change.
 */
import { Template } from "../../../vm/compiler/code.ts";
import { Op, opAt, placeAt } from "../../../vm/compiler/opcodes.ts";
import type { CallNode, Node } from "../../../syntax/ast.ts";
import { printCode } from "../../../syntax/print.ts";
import { walk } from "../../../syntax/walk.ts";
import { scriptDefinedIn } from "../../standard/scripts.ts";
import type { Branch } from "../../../vm/branch.ts";
import { currentPlace } from "../../../vm/failure.ts";
import type { Machine } from "../../../vm/machine.ts";
import { codeOfSource } from "../../../vm/runtime.ts";
import type { Scope } from "../../../vm/scope.ts";

export interface Owner {
  readonly name: string;
  readonly code: Node;
}

interface Identity {
  readonly words: string;
  readonly earlier: number;
}

function ownerOf(call: Node, caller: Scope, branch: Branch): Owner {
  const file = call.source.name;
  let named: Owner | null = null;
  for (let scope: Scope | null = caller; scope !== null; scope = scope.parent) {
    if (!(scope.code instanceof Template)) continue;
    const code = (scope.attached ?? scope.code).node;
    const script = scriptDefinedIn(scope, branch);
    if (script !== null) return { name: script.name, code };
    if (scope.code.name !== null) named ??= { name: `${file} ${scope.code.name}`, code };
  }
  return named ?? { name: file, code: codeOfSource(call.source)?.node ?? call };
}

/** `once`, for both `once!` and `story.once!`. */
export function calledName({ callee }: CallNode): string {
  if (callee.kind === "name") return callee.name;
  const member = callee.kind === "call" ? callee.args[1] : undefined;
  return member?.kind === "string" ? member.parts.filter((p) => typeof p === "string").join() : "";
}

/** Translations written beside the story are left out, so that adding one moves nothing. */
function callsIn(root: Node, name: string): CallNode[] {
  const calls: CallNode[] = [];
  walk(root, (node) => {
    if (node.kind !== "call") return true;
    if (calledName(node) === name) calls.push(node);
    return calledName(node) !== "_->_";
  });
  return calls;
}

function firstOfKind(root: Node, kinds: readonly Node["kind"][]): Node | null {
  let found: Node | null = null;
  walk(root, (node) => {
    if (found === null && kinds.includes(node.kind)) found = node;
    return found === null;
  });
  return found;
}

function firstWords(call: CallNode, block: Node | undefined): string {
  // An option is known by its text, whatever its condition.
  const first = call.args[calledName(call) === "enabled if" ? 1 : 0];
  if (first !== undefined) return printCode(firstOfKind(first, ["text", "string"]) ?? first);
  if (block?.kind !== "block" || block.lines.length === 0) return "";
  return printCode(firstOfKind(block, ["text"]) ?? block.lines[0].code);
}

function identifyAll(root: Node, name: string): Map<Node, Identity> {
  const blocks = new Map<Node, Node>();
  walk(root, (node) => {
    if (node.kind !== "block") return;
    for (const { code, attached } of node.lines) {
      if (attached !== null) callsIn(code, name).forEach((call) => blocks.set(call, attached));
    }
  });
  const counts = new Map<string, number>();
  return new Map(
    callsIn(root, name).map((call) => {
      const words = firstWords(call, blocks.get(call));
      const earlier = counts.get(words) ?? 0;
      counts.set(words, earlier + 1);
      return [call, { words, earlier }];
    }),
  );
}

const identities = new WeakMap<Node, Map<string, Map<Node, Identity>>>();

function identify(call: Node, root: Node): Identity {
  if (call.kind !== "call") return { words: printCode(call), earlier: 0 };
  const name = calledName(call);
  let byName = identities.get(root);
  if (byName === undefined) identities.set(root, byName = new Map());
  let byCall = byName.get(name);
  if (byCall === undefined) byName.set(name, byCall = identifyAll(root, name));
  return byCall.get(call) ?? { words: firstWords(call, undefined), earlier: 0 };
}

/** The second `cycle` of a translation stands for the second `cycle` of the line that it replaces. */
export function counterpart(call: CallNode, translation: Node, original: Node): CallNode {
  const name = calledName(call);
  return callsIn(original, name)[callsIn(translation, name).indexOf(call)] ?? call;
}

function originalOf(call: CallNode, vm: Machine): Node {
  let translation: Node = call;
  for (let frame = vm.frame; frame !== null; frame = frame.parent) {
    if (frame.chunk === null) continue;
    if (opAt(frame.chunk, frame.at) === Op.Translate) {
      return counterpart(call, translation, placeAt(frame.chunk, frame.at) as Node);
    }
    translation = frame.code!.node;
  }
  return call;
}

/** The call that is being made, as it is written in the original. */
export function originalCall(vm: Machine, caller: Scope): Node {
  const place = currentPlace(vm) as Node;
  return caller.context.translates || place.kind !== "call" ? place : originalOf(place, vm);
}

export function keyAt(kind: string, call: Node, owner: Owner, words?: string): string {
  const identity = identify(call, owner.code);
  return `std:story/${kind}/${owner.name}/${words ?? identity.words}/${identity.earlier + 1}`;
}

interface KnownKey {
  readonly kind: string;
  readonly owner: Owner;
  readonly words: string | undefined;
  readonly key: string;
}

/** The last one of each call. A key that was spelt anew would have to be hashed anew. */
const knownKeys = new WeakMap<Node, KnownKey>();

/** The key for the call that is being made. `words` replaces the first words written in it. */
export function memoryKey(kind: string, vm: Machine, caller: Scope, words?: string): string {
  const call = originalCall(vm, caller);
  const owner = ownerOf(call, caller, vm.branch);
  let known = knownKeys.get(call);
  if (
    known?.kind !== kind || known.words !== words || known.owner.name !== owner.name ||
    known.owner.code !== owner.code
  ) knownKeys.set(call, known = { kind, owner, words, key: keyAt(kind, call, owner, words) });
  vm.meter.spendOnBulk(known.key.length);
  return known.key;
}
