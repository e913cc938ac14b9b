/** The instruction set. `npm run bytecode -- FILE` prints what a story compiles to. */
import type { Located } from "../../syntax/ast.ts";

/** An instruction is its opcode, the operands `a` and `b`, and the node that its errors point at. */
export const WIDTH = 4;

/** Instructions, one after the other. They hold nothing of any state, so all states share them. */
export type Chunk = readonly unknown[];

export const opAt = (chunk: Chunk, at: number): Op => chunk[at] as Op;
export const placeAt = (chunk: Chunk, at: number): Located => chunk[at + 3] as Located;

/**
 * `const`, so that the package holds only the numbers. A plain condition, such as `if(x < 2)`, runs
 * without its line's layer: each of its instructions has the attached block as `b`.
 */
export const enum Op {
  /** Push `a`. */
  Constant = 0,
  /** Push the variable named `a`. */
  Load = 1,
  /** The same for a name of the library. */
  LoadLibrary = 2,
  /** Push the quote of the attached block. */
  LoadBlock = 3,
  /** Run the attached block. */
  RunBlock = 4,
  /** Run the code `a`, which was too deep to compile in place. */
  Evaluate = 5,
  /** Push the anchor `a`, ending a search for it. */
  Anchor = 6,
  /** Pop a check, and push the symbol `a` with that check. */
  CheckedSymbol = 7,
  /** Pop `a` items; `b` is true for a bare tuple. */
  Tuple = 8,
  Struct = 9,
  /** Turn the top into a string; if `a` is true, a text stays as it is. */
  Format = 10,
  /** Pop `a` strings and join them. */
  Concatenate = 11,
  /** If the site `a` has a translation, run that and go to `b`. */
  Translate = 12,
  /** Pop the `b` interpolations of the text site `a`. */
  Text = 13,
  /** If the top is a text, call it. */
  Write = 14,
  Flush = 15,
  /** Pop the `b` checks of the template `a`. */
  Closure = 16,
  /** Pop `a` arguments, whose shape is `b`, and the callee. */
  Call = 17,
  /** Open the layer of the attached block `a`. */
  Attach = 18,
  /** Open the scope of a `;` chain. */
  Enter = 19,
  /** Close the innermost scope or layer. */
  Leave = 20,
  /** Start the block site `a`, at a later line if a resume asks for it. */
  Begin = 21,
  /** Go on to line `b` of the block site `a`, or leave it with a return value. */
  NextLine = 22,
  Return = 23,
  /** If parameter `a` has an argument, push that and go to `b`, past its default. */
  Argument = 24,
  /** Pop the value of the parameter named `a`. */
  Bind = 25,
  /** The defaults are bound: a resumed call starts seeking. */
  StartSeeking = 26,
  /** Pop `b` arguments for the host function `a`. */
  Host = 27,

  // From here on, an instruction stands for a call whose callee is below its operands on the stack.
  // It does the work itself if that callee is still the built-in, and otherwise makes the call.

  /** `a` is the name or symbol, and `b` the node of its quote. */
  Assign = 28,
  Define = 29,
  /** `a` is the quoted node of the right side, whose code follows and ends at `b`. */
  And = 30,
  Or = 31,
  Tag = 32,
  /** From here on, `a` counts the operands. */
  If = 33,
  ElseIf = 34,
  Else = 35,
  Add = 36,
  Subtract = 37,
  Multiply = 38,
  Divide = 39,
  Modulo = 40,
  Less = 41,
  LessOrEqual = 42,
  Greater = 43,
  GreaterOrEqual = 44,
  Equal = 45,
  NotEqual = 46,
  Not = 47,
  MakePair = 48,
  MakeReturn = 49,

  /**
   * `LoadLibrary` of an operator whose operands are the next two instructions, each a name or a
   * number. If they are numbers and it is the built-in, it does the work of all four.
   */
  Calculate = 50,
}

export const OPCODE_COUNT = 51;

/** The standard functions that have an instruction, with their number of arguments. */
export const INLINED: ReadonlyMap<string, readonly [Op, number]> = new Map([
  ["_=_", [Op.Assign, 2]],
  ["_&_", [Op.And, 2]],
  ["_|_", [Op.Or, 2]],
  ["_#_", [Op.Tag, 2]],
  ["if", [Op.If, 1]],
  ["else if", [Op.ElseIf, 1]],
  ["else", [Op.Else, 0]],
  ["_+_", [Op.Add, 2]],
  ["_-_", [Op.Subtract, 2]],
  ["_*_", [Op.Multiply, 2]],
  ["_/_", [Op.Divide, 2]],
  ["_%_", [Op.Modulo, 2]],
  ["_<_", [Op.Less, 2]],
  ["_<=_", [Op.LessOrEqual, 2]],
  ["_>_", [Op.Greater, 2]],
  ["_>=_", [Op.GreaterOrEqual, 2]],
  ["_==_", [Op.Equal, 2]],
  ["_!=_", [Op.NotEqual, 2]],
  ["!_", [Op.Not, 1]],
  ["_:_", [Op.MakePair, 2]],
  ["return", [Op.MakeReturn, 1]],
]);
