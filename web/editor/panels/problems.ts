/** The faults of the whole story, each with its fixes. */
import { grouped } from "../../../core/tools/mod.ts";
import { button, element } from "../../dom.ts";
import type { Language, Problem } from "../text/language.ts";
import { aside, faultRow, listOf, redraw, type Reveal, worded } from "../ui/parts.ts";
import type { Panel } from "./tabs.ts";

const MOST_ROWS = 200;

export function problemsPanel(language: Language, reveal: Reveal): Panel {
  const [node, badge] = [element("div"), element("span", { class: "count" })];
  const rowOf = (problem: Problem): Node[] => [
    faultRow(problem, reveal),
    ...problem.fixes.map(({ title, apply }) =>
      button({ class: "plain fix" }, apply, ...worded(title))
    ),
  ];
  const draw = (): void => {
    const { problems } = language;
    badge.textContent = problems.length > 0 ? grouped(problems.length) : "";
    badge.className = `count ${problems[0]?.severity ?? ""}`;
    if (problems.length === 0) return redraw(node, aside("No problems."));
    const rest = problems.length - MOST_ROWS;
    const more = rest > 0 ? [aside(`And ${grouped(rest)} more.`)] : [];
    redraw(node, listOf(problems.slice(0, MOST_ROWS).map(rowOf)), ...more);
  };
  language.listen(draw);
  draw();
  return { title: "Problems", node, badge, refresh(): void {} };
}
