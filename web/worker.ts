/** The page's worker: it holds the story, and answers the page's requests in order. */
import type { Request } from "./messages.ts";
import { StoryRunner } from "./story_runner.ts";

let runner: StoryRunner;

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.do === "open") runner = new StoryRunner(data.pack);
  postMessage(runner.answer(data));
});
