/**
 * Random programs that mostly run. They use very few names, so that hiding, late binding and
 * overloading of the built-ins happen all the time.
 */
import fc from "fast-check";

type Code = fc.Arbitrary<string>;

/** `form` with each `§` replaced by one of `parts`, in order. */
function shape(form: string, ...parts: Code[]): Code {
  return fc.tuple(...parts).map((texts) => {
    let next = 0;
    return form.replace(/§/g, () => texts[next++]);
  });
}

const variable = fc.constantFrom("a", "b", "c");
const routine = fc.constantFrom("f", "g");
const anchor = fc.constantFrom("#x", "#y");
const operator = fc.constantFrom("+", "-", "*", "%", "==", "!=", "&", "|");
const OVERLOADS = [
  ":$_+_(p::is number, q::is number) 7",
  ':$format(n::is number) "n"',
  ':$format(n::is number)\n\t"<{n}>"',
  ":$if(t::is boolean) 3",
  ":$_==_(p::is number, q) 5",
  ":$_!(t::is text) 0",
  ":$return(v::is number) v",
  ':$_#_(t::is pair, e) "hidden"',
  ":@$_-_(p::is number, q::is number) 9",
  "_*_ = $(p, q) 4",
];

const indent = (lines: string): string => lines.replace(/^/gm, "\t");

const grammar = fc.letrec<{ expression: string; line: string; block: string }>((tie) => {
  const expression = tie("expression");
  const block = tie("block");
  const condition = fc.oneof(
    expression,
    shape("§ < §", variable, expression),
    shape("!§", variable),
  );
  const inner = shape("(§)", expression);
  return {
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(variable, variable, fc.nat(4).map(String)),
      shape("§ § §", inner, operator, inner),
      shape("(§! | 0)", routine),
      shape("§.§", routine, variable),
      shape("($() §)!", inner),
      shape("(§ = §; §)", variable, inner, variable),
      shape("(:§ = §; §)", variable, inner, inner),
      shape('persist("k", §)', inner),
      shape('"{§}"!len', expression),
    ),
    line: fc.oneof(
      { maxDepth: 3, depthIdentifier: "lines" },
      shape("| {§} {§}", expression, expression),
      shape("| {[a, b, c]}"),
      shape("§ = §", variable, expression),
      shape(":§ = §", variable, expression),
      shape("§.:§ = §", routine, variable, expression),
      shape("§!", routine),
      shape("§!from(§)", routine, anchor),
      fc.oneof(
        anchor,
        fc.constantFrom(
          "---",
          "merge branch!",
          "s!",
          'persist("k") = a',
          "| {1}",
          "|{1}| -> |{b}|",
        ),
      ),
      fc.oneof(
        fc.constantFrom(...OVERLOADS),
        shape("§(§)", fc.constantFrom("return", "break", "continue"), expression),
      ),
      shape("§ = $\n§", routine, block),
      shape("§ = $() §", routine, inner),
      shape("if(§)\n§\nelse if(§)\n§\nelse!\n§", condition, block, condition, block, block),
      shape("if(§)\n§", condition, block),
      shape("for(:§, range(2))\n§", variable, block),
      shape("*| pick {§}\n§", variable, block),
      shape("k: § #\n§", variable, block),
      shape("_\n§", block),
      shape('s = "s"!script\n§\n\t§!checkpoint\n§', block, anchor, block),
    ),
    block: fc.array(tie("line"), { minLength: 1, maxLength: 4 }).map((lines) =>
      indent(lines.join("\n"))
    ),
  };
});

export const programs: Code = shape(
  ":a = 1\n:b = 2\n:c = 3\n:f = $a\n:g = $b\n:s = $()()\n_\n§\n§\n\tf!\n\t| {g!} {[a, b, c]}",
  grammar.block,
  grammar.block,
);
