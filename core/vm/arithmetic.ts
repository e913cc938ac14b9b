/** The built-in operators on two numbers, by opcode. A comparison gives its right side, or `false`. */
import type { Op } from "./compiler/opcodes.ts";

export function calculate(op: Op, a: number, b: number): number | false {
  switch (op) {
    case 36 satisfies Op.Add:
      return a + b;
    case 37 satisfies Op.Subtract:
      return a - b;
    case 38 satisfies Op.Multiply:
      return a * b;
    case 39 satisfies Op.Divide:
      return a / b;
    case 40 satisfies Op.Modulo:
      return a - Math.floor(a / b) * b;
    case 41 satisfies Op.Less:
      return a < b && b;
    case 42 satisfies Op.LessOrEqual:
      return a <= b && b;
    case 43 satisfies Op.Greater:
      return a > b && b;
    default:
      return a >= b && b;
  }
}
