/** Work that follows the typing without piling up behind it. */

/** Gives a function that runs `work` once it has not been called for `pause`, and never twice at once. */
export function paced(pause: number, work: () => Promise<unknown>): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [isRunning, isDue] = [false, false];
  const run = async (): Promise<void> => {
    isDue = isRunning;
    if (isRunning) return;
    isRunning = true;
    await work().finally(() => isRunning = false);
    if (isDue) await run();
  };
  return () => {
    clearTimeout(timer);
    timer = setTimeout(run, pause);
  };
}
