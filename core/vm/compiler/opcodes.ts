/** The instruction set. `npm run bytecode -- FILE` prints what a story compiles to. */

/** Every instruction is three integers: the opcode and the operands `a` and `b`. */
export const WIDTH = 3;

/** `const`, so that the package holds only the numbers. */
export const enum Op {
  /** Push constant `a`. */
  Constant = 0,
  /** Push the variable named by constant `a`. */
  Load = 1,
  /** The same for a name of the library, with slot `b`. */
  LoadLibrary = 2,
  /** Push the quote of the attached block. */
  LoadBlock = 3,
  /** Run the attached block. */
  RunBlock = 4,
  /** Run the code in constant `a`, which was too deep to compile in place. */
  Evaluate = 5,
  /** Push the anchor in constant `a`, ending a search for it. */
  Anchor = 6,
  /** Pop a check, and push the symbol in constant `a` with that check. */
  CheckedSymbol = 7,
  /** Pop `a` items; `b` is 1 for a bare tuple. */
  Tuple = 8,
  Struct = 9,
  /** Turn the top into a string; if `a` is 1, a text stays as it is. */
  Format = 10,
  /** Pop `a` strings and join them. */
  Concatenate = 11,
  /** If the site in constant `a` has a translation, run that and go to `b`. */
  Translate = 12,
  /** Pop the `b` interpolations of the text site in constant `a`. */
  Text = 13,
  /** If the top is a text, call it. */
  Write = 14,
  Flush = 15,
  /** Pop the `b` checks of the template in constant `a`. */
  Closure = 16,
  /** Pop `a` arguments, whose shape is constant `b`, and the callee. */
  Call = 17,
  /** Open the layer of the attached block in constant `a`. */
  Attach = 18,
  /** Open the scope of a `;` chain. */
  Enter = 19,
  /** Close the innermost scope or layer. */
  Leave = 20,
  /** Start the block site in constant `a`, at a later line if a resume asks for it. */
  Begin = 21,
  /** Go on to line `b` of the block site in constant `a`, or leave it with a return value. */
  NextLine = 22,
  Return = 23,
  /** If parameter `a` has an argument, push that and go to `b`, past its default. */
  Argument = 24,
  /** Pop the value of the parameter named by constant `a`. */
  Bind = 25,
  /** The defaults are bound: a resumed call starts seeking. */
  StartSeeking = 26,
  /** Pop `b` arguments for the host function in constant `a`. */
  Host = 27,

  // From here on, an instruction stands for a call whose callee is below its operands on the stack.
  // It does the work itself if that callee is still the built-in, and otherwise makes the call.

  /** Constant `a` is the name or symbol, constant `b` its quote. */
  Assign = 28,
  Define = 29,
  /** Constant `a` is the quote of the right side, whose code follows and ends at `b`. */
  And = 30,
  Or = 31,
  Tag = 32,
  /** Unless it is 0, constant `b` is the attached block, whose layer was left out. */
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
}

export const OPCODE_COUNT = 50;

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
