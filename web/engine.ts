/**
 * Where the story runs: in a worker, so that nothing it does can hold up the tab, or in the page
 * itself if the host's content policy forbids that.
 */
import type { Reply, Request } from "./messages.ts";
import { StoryRunner } from "./story_runner.ts";

/** It answers requests in order, and never at once. */
export type Engine = (request: Request) => Promise<Reply>;

/** For a worker that is refused without an error. */
const PATIENCE_MS = 3000;

let runner: StoryRunner;

function answer(request: Request): Reply {
  if (request.do === "open") runner = new StoryRunner(request.pack);
  return runner.answer(request);
}

export function serveInWorker(): void {
  addEventListener("message", ({ data }: MessageEvent<Request>) => postMessage(answer(data)));
  postMessage("ready");
}

function startWorker(code: string): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    const giveUp = worker.onerror = (): void => {
      worker.terminate();
      reject();
    };
    const timer = setTimeout(giveUp, PATIENCE_MS);
    worker.onmessage = () => {
      clearTimeout(timer);
      resolve(worker);
    };
  });
}

function inWorker(worker: Worker): Engine {
  return (request) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
      worker.onerror = reject;
      worker.postMessage(request);
    });
}

/** The timer lets the page draw, and hear the player, between one share of work and the next. */
const inPage: Engine = (request) =>
  new Promise((resolve) => setTimeout(resolve)).then(() => answer(request));

/** `code` is this program's own text. */
export function startEngine(code: string): Promise<Engine> {
  return startWorker(code).then(inWorker, () => inPage);
}
