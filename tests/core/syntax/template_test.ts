import assert from "node:assert/strict";
import { parse } from "../../../core/syntax/parse.ts";
import { printCode } from "../../../core/syntax/print.ts";
import { translatables, translationTemplate } from "../../../core/syntax/template.ts";

Deno.test("a source without translatables has an empty template", () => {
  assert.equal(translationTemplate(':a = "plain"', "a.ans"), "");
});

Deno.test("repeated code goes under its context", () => {
  const template = translationTemplate(':$ask() |Ferry, {who}?\n% "No"\n%"No"', "dock.ans");
  assert.deepEqual(template.split("\n"), [
    '"file":"dock.ans" #',
    "\t/* dock.ans:1:8 */",
    "\t| Ferry, {who}? | -> | Ferry, {who}? |",
    "",
    '\t"source":"dock.ans:2:3" #',
    "\t\t/* dock.ans:2:1 */",
    '\t\t%"No" -> %"No"',
    "",
    '\t"source":"dock.ans:3:2" #',
    "\t\t/* dock.ans:3:1 */",
    '\t\t%"No" -> %"No"',
    "",
  ]);
});

Deno.test("translatables come in the order of the desugared code, outermost only", () => {
  const program = parse("|b|!f(|a|)(|c {|inner}|)\n$(p::|e|=|d|) |f\n\t%|g");
  const order = translatables(program).map((node) => printCode(node).match(/[a-g]/)?.[0]);
  assert.equal(order.join(""), "abcdefg");
});

Deno.test("a template parses back to its keys, whatever the code and the file's name", () => {
  const template = translationTemplate("| {bag.(key)} {f(| :\\) |)}", 'a/*"{b}*/.ans');
  const [key] = translatables(parse(template));
  assert.equal(printCode(key), "| {bag . key} {f(| :) |)} |");
});
