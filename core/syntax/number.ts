/** Numbers as text: as a story shows them, and as code. */

const DIGITS = 14;

/** A number as a script shows it, which is C's `%.14g`. */
export function formatNumber(n: number): string {
  if (Number.isInteger(n) && Math.abs(n) < 1e14) return Object.is(n, -0) ? "-0" : String(n);
  if (Number.isNaN(n)) return "nan";
  if (!Number.isFinite(n)) return n > 0 ? "inf" : "-inf";
  const [mantissa, power] = n.toExponential(DIGITS - 1).split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < DIGITS) return withoutFinalZeros(n.toPrecision(DIGITS));
  return `${withoutFinalZeros(mantissa)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

function withoutFinalZeros(digits: string): string {
  return digits.includes(".") ? digits.replace(/\.?0*$/, "") : digits;
}

/** A literal that reads back as exactly `n`, which is not negative. Literals have no exponent. */
export function numberLiteral(n: number): string {
  if (n === Infinity) return "1".padEnd(310, "0");
  const [mantissa, power] = String(n).split("e");
  if (power === undefined) return mantissa;
  const digits = mantissa.replace(".", "");
  const exponent = Number(power);
  return exponent > 0
    ? digits.padEnd(exponent + 1, "0")
    : `0.${"0".repeat(-exponent - 1)}${digits}`;
}
