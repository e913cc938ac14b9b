import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { argumentNameSpan, nameSpan, type Span } from "../../../core/syntax/spans.ts";
import { walk } from "../../../core/syntax/walk.ts";

/** `code` with each span that has a length between « and ». */
function marked(code: string): string {
  const { source, body } = parse(code);
  const spans: (Span | null)[] = [];
  walk(body, (node) => {
    if (node.kind === "function") spans.push(...node.parameters.map(nameSpan));
    if (node.kind === "call") spans.push(...node.args.map((_, i) => argumentNameSpan(node, i)));
    if (node.kind === "name" && node.name === "_=_") return;
    if ("name" in node || node.kind === "string") spans.push(nameSpan(node));
  });
  return spans.filter((span) => span !== null).filter(({ at, end }) => end > at)
    .sort((a, b) => b.at - a.at)
    .reduce(
      (text, { at, end }) => `${text.slice(0, at)}«${text.slice(at, end)}»${text.slice(end)}`,
      source.text,
    ).trimEnd();
}

Deno.test("the span of a name holds the name and nothing else", () => {
  for (
    const expected of [
      ":&@«x» = 1",
      ": /* x */ «lamp oil»  ::«is number» = 2",
      ":@$ «pay off» («who», «sum» = 1) = «v» (1)",
      ":$(«a») «>=» («b») 1",
      ":$«-»«a» (1)",
      ":$(«a»)«!» 1",
      ":$«_+_»(«a», «b») 1",
      "# «the end»",
      '«shop»«.» «old key»«.»"«size»"',
      "2«x» «*» «é😀»",
      "«f»(«x» = (1), 2, («long name») /* = */ = «g»(«x»=3))",
      "«a»!«f»(«x»=1) = 2",
      "«f»(\r\n\t«x» = 1,\r\n\t«y» = :«z»\r\n)",
    ]
  ) assert.equal(marked(expected.replace(/[«»]/g, "")), expected.replaceAll("\r", ""));
});
