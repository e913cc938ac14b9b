/** The `anselme` command in a real pseudo-terminal, read through a terminal emulator. */
import { spawn } from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { commandLine, environment, type Launch, until } from "./cli.ts";

export const keys = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  enter: "\r",
  tab: "\t",
  ctrlC: "\x03",
  ctrlD: "\x04",
};

// A shell outlives the command and reports in the window's title, so the report comes after all of
// the command's output, and can tell whether the terminal's modes were put back.
const SUPERVISOR = `trap : INT; before=$(stty -g); "$@"; code=$?
[ "$before" = "$(stty -g)" ] && modes=kept || modes=changed
printf '\\033]0;exit %s %s\\007' $code $modes; exec sleep 600`;

export interface TerminalLaunch extends Launch {
  columns?: number;
  rows?: number;
  /** Runs this instead of `anselme`. */
  program?: string[];
}

export class TestTerminal {
  /** Everything that the command wrote, escape sequences included. */
  raw = "";
  readonly #emulator;
  readonly #pty;
  readonly #closed;
  #report;

  constructor(args: string[], launch: TerminalLaunch) {
    const size = { cols: launch.columns ?? 80, rows: launch.rows ?? 24 };
    const command = [...launch.program ?? commandLine(launch.target), ...args];
    this.#emulator = new xterm.Terminal({ ...size, allowProposedApi: true, scrollback: 10_000 });
    this.#emulator.onTitleChange((title) => this.#report ??= /^exit (\d+) (\w+)$/.exec(title));
    this.#pty = spawn("sh", ["-c", SUPERVISOR, "sh", ...command], {
      ...size,
      name: "xterm-256color",
      cwd: launch.cwd,
      env: environment(launch.env),
    });
    this.#pty.onData((data) => {
      this.raw += data;
      this.#emulator.write(data);
    });
    this.#closed = new Promise((resolve) => this.#pty.onExit(resolve));
  }

  type(text: string): void {
    this.#pty.write(text);
  }

  resize(columns: number, rows: number): void {
    this.#emulator.resize(columns, rows);
    this.#pty.resize(columns, rows);
  }

  /** The rows in sight. */
  screen(): string {
    return this.#rowsFrom(this.#emulator.buffer.active.baseY);
  }

  /** The rows in sight and those that scrolled away. */
  history(): string {
    return this.#rowsFrom(0);
  }

  /** The style of the first character of `text`, where it is last in sight. */
  styleOf(text: string): { color: number; bold: boolean; italic: boolean } {
    const rows = this.screen().split("\n");
    const row = rows.findLastIndex((content) => content.includes(text));
    const buffer = this.#emulator.buffer.active;
    const cell = buffer.getLine(buffer.baseY + row).getCell(rows[row].indexOf(text));
    return { color: cell.getFgColor(), bold: !!cell.isBold(), italic: !!cell.isItalic() };
  }

  /** Waits until the screen shows `wanted`, and gives the screen. */
  async waitFor(wanted: string | RegExp | ((screen: string) => boolean)): Promise<string> {
    const shows = (screen: string) =>
      typeof wanted === "string"
        ? screen.includes(wanted)
        : wanted instanceof RegExp
        ? wanted.test(screen)
        : wanted(screen);
    const failure = () => `${wanted} on this screen:\n${this.screen()}`;
    await until(() => shows(this.screen()) || !!this.#report, failure);
    if (!shows(this.screen())) throw new Error(`The command ended without ${failure()}`);
    return this.screen();
  }

  /** Waits for the command to end, and gives its exit code. */
  async exited(): Promise<number> {
    await until(() => !!this.#report, () => `the end of the command:\n${this.screen()}`);
    return Number(this.#report[1]);
  }

  /** After the end: whether the terminal has its modes back and shows its cursor. */
  isRestored(): boolean {
    const cursorShown = this.raw.lastIndexOf("\x1b[?25h") >= this.raw.lastIndexOf("\x1b[?25l");
    return this.#report?.[2] === "kept" && cursorShown;
  }

  async close(): Promise<void> {
    Deno.kill(-this.#pty.pid, "SIGKILL");
    await this.#closed;
    await new Promise((resolve) => this.#emulator.write("", resolve));
    this.#emulator.dispose();
  }

  #rowsFrom(first: number): string {
    const buffer = this.#emulator.buffer.active;
    const rows = [];
    for (let row = first; row < buffer.length; row++) {
      rows.push(buffer.getLine(row).translateToString(true).trimEnd());
    }
    return rows.join("\n").trimEnd();
  }
}

/** Runs `anselme ARGS` in a terminal for the length of `body`. */
export async function withTerminal(
  args: string[],
  launch: TerminalLaunch,
  body: (terminal: TestTerminal) => Promise<void>,
): Promise<void> {
  const terminal = new TestTerminal(args, launch);
  try {
    await body(terminal);
  } finally {
    await terminal.close();
  }
}
