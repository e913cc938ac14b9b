/** The classes of inkjs's tree. Its bundle hides them, so an object is known by its `typeName`. */
import type { Choice } from "inkjs/compiler/Parser/ParsedHierarchy/Choice";
import type { Conditional } from "inkjs/compiler/Parser/ParsedHierarchy/Conditional/Conditional";
import type { ConstantDeclaration } from "inkjs/compiler/Parser/ParsedHierarchy/Declaration/ConstantDeclaration";
import type { Divert } from "inkjs/compiler/Parser/ParsedHierarchy/Divert/Divert";
import type { DivertTarget } from "inkjs/compiler/Parser/ParsedHierarchy/Divert/DivertTarget";
import type { BinaryExpression } from "inkjs/compiler/Parser/ParsedHierarchy/Expression/BinaryExpression";
import type { IncDecExpression } from "inkjs/compiler/Parser/ParsedHierarchy/Expression/IncDecExpression";
import type { NumberExpression } from "inkjs/compiler/Parser/ParsedHierarchy/Expression/NumberExpression";
import type { UnaryExpression } from "inkjs/compiler/Parser/ParsedHierarchy/Expression/UnaryExpression";
import type { FunctionCall } from "inkjs/compiler/Parser/ParsedHierarchy/FunctionCall";
import type { Gather } from "inkjs/compiler/Parser/ParsedHierarchy/Gather/Gather";
import type { List } from "inkjs/compiler/Parser/ParsedHierarchy/List/List";
import type { ParsedObject } from "inkjs/compiler/Parser/ParsedHierarchy/Object";
import type { ReturnType } from "inkjs/compiler/Parser/ParsedHierarchy/ReturnType";
import type { Sequence } from "inkjs/compiler/Parser/ParsedHierarchy/Sequence/Sequence";
import type { Tag } from "inkjs/compiler/Parser/ParsedHierarchy/Tag";
import type { Text } from "inkjs/compiler/Parser/ParsedHierarchy/Text";
import type { TunnelOnwards } from "inkjs/compiler/Parser/ParsedHierarchy/TunnelOnwards";
import type { VariableAssignment } from "inkjs/compiler/Parser/ParsedHierarchy/Variable/VariableAssignment";
import type { VariableReference } from "inkjs/compiler/Parser/ParsedHierarchy/Variable/VariableReference";

export type { FlowBase } from "inkjs/compiler/Parser/ParsedHierarchy/Flow/FlowBase";
export type { Choice, Divert, ParsedObject };

interface Classes {
  BinaryExpression: BinaryExpression;
  Choice: Choice;
  Conditional: Conditional;
  CONST: ConstantDeclaration;
  Divert: Divert;
  DivertTarget: DivertTarget;
  FunctionCall: FunctionCall;
  Gather: Gather;
  IncDecExpression: IncDecExpression;
  List: List;
  Number: NumberExpression;
  ref: VariableReference;
  ReturnType: ReturnType;
  Sequence: Sequence;
  Tag: Tag;
  Text: Text;
  TunnelOnwards: TunnelOnwards;
  UnaryExpression: UnaryExpression;
}

export function is<Name extends keyof Classes>(
  object: ParsedObject,
  name: Name,
): object is Classes[Name] {
  return object.typeName === name;
}

/** Its `typeName` tells what it declares. */
export const isAssignment = (object: ParsedObject): object is VariableAssignment =>
  "variableIdentifier" in object;

export function descendants(object: ParsedObject, found: ParsedObject[] = []): ParsedObject[] {
  for (const child of object.content) descendants(child, (found.push(child), found));
  return found;
}
