/** A panel that shows a worker's answer. */
import { element } from "../../dom.ts";
import { paced } from "../ui/pacing.ts";
import { faultRow, redraw, type Reveal } from "../ui/parts.ts";
import { faultOf } from "../worker_client.ts";
import type { Panel } from "./tabs.ts";

export interface Asking<Answer> {
  readonly title: string;
  /** How long the typing must pause before it asks again. */
  readonly pause: number;
  ask(): Promise<Answer>;
  draw(answer: Answer): (Node | string)[];
}

export function askingPanel<Answer>(reveal: Reveal, asking: Asking<Answer>): Panel {
  const node = element("div");
  let last: string | undefined;
  const update = async (): Promise<void> => {
    try {
      const answer = await asking.ask();
      if (last !== (last = JSON.stringify(answer))) redraw(node, ...asking.draw(answer));
    } catch (error) {
      last = undefined;
      redraw(node, faultRow(faultOf(error), reveal));
    }
  };
  const [atOnce, later] = [paced(0, update), paced(asking.pause, update)];
  return { title: asking.title, node, refresh: () => node.hasChildNodes() ? later() : atOnce() };
}
