/** `yarn.ans`: the few things that Yarn Spinner does its own way. A story gets those that it uses. */
import { BLANK, type Row, row } from "../writer.ts";

/** A helper comes after those that it calls. */
const SOURCES = {
  "visited count":
    `// How often a node has been left. Anselme's own \`visits\` counts how often it was entered.
:@$visited count(node)
	:open = stack!!filter($(playing) playing == node | split(playing, ".")(1) == node)
	match(attempt($visits(node)), {ok: $(entered) entered - open!len, failed: $(fault) 0})`,

  "visited": `:@$visited(node) visited count(node) != 0`,

  "candidate": `:candidates = *[]

// A line of a line group, or a node of a node group. The more conditions it has, the better it is.
:@$candidate(fits=(), conditions=if(fits == (), $0, $1), body=attached block!)
	candidates!insert({fits: fits != false, conditions: conditions, body: body})

:$candidates in(group)
	:outer = candidates
	candidates = *[]
	group!
	:found = candidates
	candidates = outer
	found`,

  "has any content":
    `:@$has any content(group) candidates in(group)!filter($(one) one("fits"))!len != 0`,

  "best of": `// How a candidate is picked: "first", "random", "best", "best least recent", or this.
:@saliency = "random best least recent"

:$lowest(items, key)
	:least = min(items!map(key))
	items!filter($(item) key(item) == least)

// Plays one of the candidates that fit. How often each was played is remembered under the label.
:@$best of(label, group=attached block!)
	:all = candidates in(group)
	:$views(number) persist("views/{label}/{number}", 0)
	:left = range(all!len)!filter($(number) all(number)("fits"))
	if(left!len > 0)
		if(saliency!contains("least recent"), $left = lowest(left, views))
		if(saliency!contains("best"), $left = lowest(left, $(number) -all(number)("conditions")))
		:number = if(saliency!contains("random"), $pick(left), $left(1))
		persist("views/{label}/{number}", 0) += 1
		all(number)("body")!`,

  "rounded": `// A half goes to the even side: 2.5 gives 2, and 3.5 gives 4.
:@$rounded(x, places=0)
	:scaled = x * 10 ^ places
	if(scaled % 1 == 0.5, $round(scaled, 2), $round(scaled)) / 10 ^ places`,

  "remainder":
    `// Yarn's \`%\`: both sides are rounded first, and the result has the sign of the left one.
:@$remainder(a, b) rounded(a) - rounded(b) * div(rounded(a), rounded(b))`,

  "as number": `:@$as number(words) to number(words) | error("This is no number: {words}")`,

  "decimal": `:@$decimal(x) x - div(x, 1)`,

  "random between": `:@$random between(low, high) low + rand! * (high - low)`,

  "booleans": `// Yarn shows these with a capital.
:@$format(truth::is boolean) if(truth, $"True", $"False")`,

  "fractions": `// Yarn's numbers have about seven digits, so a third is shown as 0.33333334.
:$single(x) round(x, 2 ^ (floor(log(abs(x), 2)) - 23))
:$in digits(x, digits) round(single(x), 10 ^ (floor(log(abs(x), 10)) + 1 - digits))
:$is enough(x, digits) digits == 9 | single(in digits(x, digits)) == single(x)
:$shortest(x, digits=1) if(is enough(x, digits), $in digits(x, digits), $shortest(x, digits + 1))
// A number in brackets is not given to this function again.
:@$format(x::is number) substring("{[if(x % 1 > 0, $shortest(x), $x)]}", 2, -2)`,
};

export type Helper = keyof typeof SOURCES;

const CALLS: Partial<Record<Helper, Helper>> = {
  "visited": "visited count",
  "has any content": "candidate",
  "best of": "candidate",
  "remainder": "rounded",
};

export function helperRows(used: ReadonlySet<Helper>): Row[] {
  const needed = new Set([...used].flatMap((name) => [name, CALLS[name]]));
  return Object.entries(SOURCES).filter(([name]) => needed.has(name as Helper))
    .flatMap(([, source]) => [...source.split("\n").map((line) => row(line)), BLANK]);
}
