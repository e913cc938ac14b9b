/** Whether a line is meant to have a block below it, judged by the functions that it calls. */
import type { CallNode, Node } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import { Closure, type Member } from "../../vm/values/functions.ts";
import { builtInsNamed, spellings } from "../catalog/built_ins.ts";

const ATTACHED_BLOCK = spellings("attached block");

function takesBlock(member: Member, { args, names }: CallNode): boolean {
  const { parameters, required } = member.signature;
  if (args.length < required || args.length > parameters.length) return false;
  const byDefault = parameters.some(({ name, default: code }, place) =>
    !names?.includes(name) && (place >= args.length || Boolean(names?.[place])) &&
    ATTACHED_BLOCK.some((taker) => code?.includes(taker))
  );
  if (byDefault) return true;
  if (!(member instanceof Closure)) {
    return args[0]?.kind !== "tuple" &&
      builtInsNamed(member.name).some(({ block = -1 }) => args.length <= block);
  }
  const { attached } = member.scope;
  return attached !== null && ATTACHED_BLOCK.some((name) => attached.mentions.names.has(name));
}

export function wantsBlock(
  line: Node,
  functionsNamed: (name: string) => readonly Member[],
): boolean {
  let wants = false;
  walk(line, (node) => {
    if (node.kind === "name" && node.name === "_") wants = true;
    if (node.kind !== "call" || node.callee.kind !== "name") return;
    const { name } = node.callee;
    // `*` also makes lists and tables, which only running the line could tell from its operand.
    if (name === "*_" && !["text", "translatable"].includes(node.args[0]?.kind)) return;
    wants ||= functionsNamed(name).some((member) => takesBlock(member, node));
  });
  return wants;
}
