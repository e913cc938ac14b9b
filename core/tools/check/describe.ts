/** Types as people read them: `[number, string]`, `list of string`, `(number) -> string | nil`. */
import type { Callable } from "./callable.ts";
import { allFields, elementsOf, keyText, keyType, type Reader, valuesOf } from "./contents.ts";
import { ANY } from "./memory.ts";
import { isVague, keyOf, only, type Shape, sole, type Type, typeName, unwrap } from "./types.ts";

export interface Signature {
  readonly parameters: readonly Type[];
  readonly result: Type;
}

interface Printer {
  readonly reader: Reader;
  readonly signatureOf: ((member: Callable) => Signature) | undefined;
  /** How many more shapes get their details: a small story can make a huge type. */
  budget: number;
}

const MOST_DETAILED = 60;
const MOST_DEPTH = 5;
const MOST_MEMBERS = 4;

/** Without `signatureOf`, a function is only called a function. */
export function describe(reader: Reader, type: Type, signatureOf?: Printer["signatureOf"]): string {
  return text({ reader, signatureOf, budget: MOST_DETAILED }, type, 0);
}

function text(printer: Printer, type: Type, depth: number, isOperand = false): string {
  const { shapes } = unwrap(type);
  const falseOnly = shapes.length > 1 && !shapes.some(({ id }) => id === "true");
  const names = new Set(shapes.map((shape) => {
    if (shape.kind === "boolean" && falseOnly) return "false";
    const isTold = depth < MOST_DEPTH && printer.budget > 0;
    return (isTold ? details(printer, shape, depth + 1) : undefined) ?? typeName(shape) ??
      "unknown";
  }));
  const rank = (name: string): number => ["false", "nil"].indexOf(name);
  const needsBrackets = isOperand || names.size > 1;
  const parts = [...names].sort((a, b) => rank(a) - rank(b))
    .map((name) => needsBrackets && name.startsWith("(") ? `(${name})` : name);
  return isOperand && parts.length > 1 ? `(${parts.join(" | ")})` : parts.join(" | ") || "never";
}

function details(printer: Printer, shape: Shape, depth: number): string | undefined {
  const { kind } = shape;
  if (shape.id === kind || "value" in shape) return undefined;
  printer.budget--;
  const holding = (element: Type): string | undefined =>
    element.shapes.every(isVague) ? undefined : `${kind} of ${text(printer, element, depth, true)}`;
  if (kind === "tuple" && shape.items !== undefined && shape.items.length <= MOST_DETAILED) {
    return `[${shape.items.map((item) => text(printer, item, depth)).join(", ")}]`;
  }
  if (kind === "tuple" || kind === "list") return holding(elementsOf(printer.reader, only(shape)));
  if (kind === "struct" || kind === "table") {
    const fields = allFields(printer.reader, shape);
    if (fields.size > MOST_DETAILED || (fields.has(ANY) && fields.size === 1)) {
      return holding(valuesOf(printer.reader, shape));
    }
    const isCase = kind === "struct" && shape.variants !== undefined;
    const parts = [...fields].filter(([key, field]) =>
      !sole(field, "nil") && !(isCase && key === ANY)
    )
      .map(([key, field]) => {
        if (key === ANY) return "...";
        const [name] = keyType(key).shapes;
        const word = isCase && key === keyOf("case") && sole(field, "string")?.value;
        return `${keyText(name)}: ${word ? JSON.stringify(word) : text(printer, field, depth)}`;
      });
    return `${kind === "table" ? "*" : ""}{${parts.join(", ")}}`;
  }
  if (!("members" in shape) || shape.open || printer.signatureOf === undefined) return undefined;
  if (shape.members === undefined || shape.members.length > MOST_MEMBERS) return undefined;
  const arrows = [...new Set(shape.members.map((member) => arrow(printer, member, depth)))];
  return arrows.length === 1 ? arrows[0] : arrows.map((one) => `(${one})`).join(" & ");
}

/** `?` marks a parameter that has a default. */
function arrow(printer: Printer, member: Callable, depth: number): string {
  const { parameters, result } = printer.signatureOf!(member);
  const parts = parameters.map((type, index) => {
    const isOptional = member.parameters[index].node.default !== null;
    return text(printer, type, depth, isOptional) + (isOptional ? "?" : "");
  });
  const assigned = member.assigns ? ` = ${parts.pop()}` : "";
  return `(${parts.join(", ")})${assigned} -> ${text(printer, result, depth)}`;
}
