/** Stories that pass every other limit and fill the memory. */

/** Keeps `value` again and again, and shows a line often enough to stay within the steps. */
export function hoarder(value: string): string {
  return `:kept = *[]
while($true)
	for(:i, range(50000))
		kept!insert(${value})
	| More.
	---
`;
}

/** 16 MB, with a node for each character. */
export const DENSE_SOURCE = "1+1+1+1+1+1+1+1\n".repeat(1_000_000);
