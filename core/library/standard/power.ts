/**
 * `^` as C's `pow` gives it. For a whole exponent, some JavaScript engines multiply again and again,
 * and the rounding errors reach the 14 digits that a story shows. Here that is done at twice the
 * precision, so that all engines agree.
 */

/** A number as the sum of a double and what rounding it left out. */
type Wide = readonly [high: number, low: number];

/** Within these bounds, neither splitting nor the low halves can overflow or underflow. */
const LARGEST = 1e280;

function split(n: number): Wide {
  const scaled = (2 ** 27 + 1) * n;
  const high = scaled - (scaled - n);
  return [high, n - high];
}

/** Dekker's product. */
function multiply([a, aRest]: Wide, [b, bRest]: Wide): Wide {
  const [aHigh, aLow] = split(a);
  const [bHigh, bLow] = split(b);
  const product = a * b;
  const error = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  const rest = error + a * bRest + aRest * b;
  const high = product + rest;
  return [high, rest - (high - product)];
}

function wholePower(base: number, exponent: number): number {
  let result: Wide = [1, 0];
  for (const bit of Math.abs(exponent).toString(2)) {
    result = multiply(result, result);
    if (bit === "1") result = multiply(result, [base, 0]);
  }
  if (exponent >= 0) return result[0];
  const inverse = 1 / result[0];
  const [one, excess] = multiply(result, [inverse, 0]);
  return inverse + inverse * (1 - one - excess);
}

export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const rough = base ** exponent;
  const isInRange = Math.abs(rough) < LARGEST && Math.abs(rough) > 1 / LARGEST;
  return isInRange && Number.isSafeInteger(exponent) && exponent !== 0
    ? wholePower(base, exponent)
    : rough;
}
