/** Bytes as text that cannot end a `<script>`. It adds a quarter to them, where base 64 adds a third. */

/** The digits run from `(` to `}`, without `<`. */
const FIRST = 40;
const SKIPPED = 60;

export function toBase85(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 4) * 5);
  for (let at = 0; at < codes.length; at += 5) {
    let value = 0;
    for (let byte = 0; byte < 4; byte++) value = value * 256 + (bytes[at / 5 * 4 + byte] ?? 0);
    for (let digit = 4; digit >= 0; digit--, value = Math.floor(value / 85)) {
      const code = FIRST + value % 85;
      codes[at + digit] = code < SKIPPED ? code : code + 1;
    }
  }
  return new TextDecoder().decode(codes.subarray(0, Math.ceil(bytes.length * 5 / 4)));
}

export function fromBase85(text: string): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(Math.ceil(text.length / 5) * 4));
  for (let at = 0; at < text.length; at += 5) {
    let value = 0;
    for (let digit = at; digit < at + 5; digit++) {
      const code = text.charCodeAt(digit);
      // The highest digit, in the place of those left out, rounds the last bytes up to what they were.
      value = value * 85 + (digit >= text.length ? 84 : code - FIRST - Number(code > SKIPPED));
    }
    view.setUint32(at / 5 * 4, value);
  }
  return new Uint8Array(view.buffer, 0, Math.floor(text.length * 4 / 5));
}
