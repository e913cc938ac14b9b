/** The page's worker: it holds the story, and answers the page's requests in order. */
import type { Request } from "./messages.ts";
import { Teller } from "./teller.ts";

let teller: Teller;

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.do === "open") teller = new Teller(data.pack);
  postMessage(teller.answer(data));
});
