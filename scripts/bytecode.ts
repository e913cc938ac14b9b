/** Prints the bytecode of a story, for debugging the compiler: `npm run -s bytecode -- FILE`. */
import { readFileSync } from "node:fs";
import process from "node:process";
import { AnselmeError, decodeSource, parse, renderDiagnostic, visible } from "../mod.ts";
import type { Program, QuoteNode } from "../core/syntax/ast.ts";
import { parameterList } from "../core/syntax/parameters.ts";
import { printCode } from "../core/syntax/print.ts";
import { clipped } from "../core/tools/wording.ts";
import { BlockSite, Code, Template } from "../core/vm/compiler/code.ts";
import { chunkOf, quotedOperand } from "../core/vm/compiler/compiler.ts";
import { Name } from "../core/vm/compiler/names.ts";
import { Op, opAt, placeAt, WIDTH } from "../core/vm/compiler/opcodes.ts";
import { TextSite } from "../core/vm/compiler/text_site.ts";
import { messageOf } from "../core/vm/failure.ts";
import type { Shape } from "../core/vm/values/functions.ts";
import { Anchor, Quote, Sym } from "../core/vm/values/value.ts";

const LONGEST_CODE = 48;

/** A `block` is left out if there is none; a `jump` is an offset. */
type Operand = "constant" | "block" | "number" | "jump";

/** What `a` and `b` are, as `opcodes.ts` tells and in its order. The types make a new opcode need its row. */
const OPERANDS: Record<keyof typeof Op, readonly Operand[]> = {
  Constant: ["constant"],
  Load: ["constant"],
  LoadLibrary: ["constant"],
  LoadBlock: [],
  RunBlock: [],
  Evaluate: ["constant"],
  Anchor: ["constant"],
  CheckedSymbol: ["constant"],
  Tuple: ["number", "number"],
  Struct: ["number"],
  Format: ["number"],
  Concatenate: ["number"],
  Translate: ["constant", "jump"],
  Text: ["constant", "number"],
  Write: [],
  Flush: [],
  Closure: ["constant", "number"],
  Call: ["number", "constant"],
  Attach: ["constant"],
  Enter: [],
  Leave: [],
  Begin: ["constant"],
  NextLine: ["constant", "number"],
  Return: [],
  Argument: ["number", "jump"],
  Bind: ["constant"],
  StartSeeking: [],
  Host: ["constant", "number"],
  Assign: ["constant"],
  Define: ["constant"],
  And: ["constant", "jump"],
  Or: ["constant", "jump"],
  Tag: ["constant", "jump"],
  If: ["number", "block"],
  ElseIf: ["number", "block"],
  Else: ["number", "block"],
  Add: [],
  Subtract: [],
  Multiply: [],
  Divide: [],
  Modulo: [],
  Less: [],
  LessOrEqual: [],
  Greater: [],
  GreaterOrEqual: [],
  Equal: [],
  NotEqual: [],
  Not: [],
  MakePair: [],
  MakeReturn: [],
  Calculate: ["constant"],
};
const NAMES = Object.keys(OPERANDS) as (keyof typeof Op)[];

/** `refer` names the chunk of some code. A quote has one only if it is pushed as a value. */
function constantText(value: unknown, op: Op, refer: (code: Code) => string): string {
  if (value instanceof Code) return refer(value);
  if (value instanceof Quote) {
    const text = `quote(${clipped(printCode(value.code.node), LONGEST_CODE)})`;
    return op === Op.Constant ? `${text} in ${refer(value.code)}` : text;
  }
  if (op >= Op.And && op <= Op.Tag) {
    return constantText(quotedOperand(value as QuoteNode), op, refer);
  }
  if (value instanceof Name) return value.text;
  if (value instanceof Anchor) return `#${value.name}`;
  if (value instanceof Sym) {
    return `:${value.alias ? "&" : ""}${value.exported ? "@" : ""}${value.name.text}`;
  }
  if (value instanceof TextSite) return clipped(value.code, LONGEST_CODE);
  if (value instanceof BlockSite) return `exit ${value.exit}`;
  if (op === Op.Call) {
    const { names, assigns } = value as Shape;
    const written = names === null ? "positional" : `(${names.map((n) => n ?? "_").join(", ")})`;
    return assigns ? `${written} =` : written;
  }
  return typeof value === "string" ? JSON.stringify(value) : String(value ?? "()");
}

function titleOf(code: Code): string {
  if (!(code instanceof Template)) return code.isBlock ? "block" : "expression";
  const { parameters, assigns } = code.node;
  return `function ${code.name ?? "$"}${parameterList(parameters, assigns)}`;
}

/** Each chunk, with a row for each instruction: its offset, source line, opcode and operands. */
export function disassemble(program: Program): string {
  const codes = [new Code(program.body)];
  const refer = (code: Code): string => `chunk ${codes.push(code) - 1}`;
  const rows: string[] = [];
  for (const [index, code] of codes.entries()) {
    const chunk = chunkOf(code);
    rows.push("", `chunk ${index}: ${titleOf(code)}`);
    for (let offset = 0; offset < chunk.length; offset += WIDTH) {
      const { source, at } = placeAt(chunk, offset);
      const op = opAt(chunk, offset);
      const operands = OPERANDS[NAMES[op]].flatMap((kind, place) => {
        const operand = chunk[offset + 1 + place];
        if (kind === "number") return Number(operand);
        if (kind === "jump") return `to ${operand}`;
        return kind === "block" && operand === null ? [] : constantText(operand, op, refer);
      });
      const line = `line ${source.lineAt(at)}`.padEnd(10);
      const row = `${String(offset).padStart(5)}  ${line}${NAMES[op].padEnd(15)}${
        operands.join(", ")
      }`;
      rows.push(row.trimEnd());
    }
  }
  return rows.slice(1).map(visible).join("\n");
}

function main(args: readonly string[]): number {
  if (args.length !== 1) {
    console.error("Usage: npm run -s bytecode -- FILE");
    return 2;
  }
  const [path] = args;
  try {
    console.log(disassemble(parse(decodeSource(readFileSync(path), path).text, path)));
    return 0;
  } catch (error) {
    const isLocated = error instanceof AnselmeError;
    console.error(isLocated ? renderDiagnostic(error.diagnostic) : `${path}: ${messageOf(error)}`);
    return 1;
  }
}

if (import.meta.main) process.exitCode = main(process.argv.slice(2).filter((arg) => arg !== "--"));
