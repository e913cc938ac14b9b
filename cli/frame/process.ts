/** The edge of the process: whatever a command throws ends here, as a message and an exit code. */
import process from "node:process";
import { limitMemory } from "../io/memory.ts";
import { printFailure } from "../io/report.ts";
import { errorCode } from "../io/system_error.ts";
import { Exit, type ExitCode } from "../io/exit.ts";

/** Runs `main` and exits with its code. No JavaScript stack trace gets past it. */
export function runProcess(main: () => ExitCode | Promise<ExitCode>): void {
  process.on("uncaughtException", exitOnFailure);
  process.on("unhandledRejection", exitOnFailure);
  limitMemory();
  Promise.resolve().then(main).then((code) => process.exit(code), exitOnFailure);
}

/**
 * Makes Ctrl-C exit with code 130. The handler only runs between tasks, so a command that computes
 * without pausing should leave the signal to end the process.
 */
export function exitOnInterrupt(): void {
  process.on("SIGINT", () => process.exit(Exit.interrupted));
}

function exitOnFailure(error: unknown): never {
  process.exit(errorCode(error) === "EPIPE" ? Exit.done : printFailure(error));
}
