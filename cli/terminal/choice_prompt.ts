/** Asks for a choice with inquirer's `select`, to which it adds keys for actions such as undo. */
import process from "node:process";
import { PassThrough } from "node:stream";
import { select } from "@inquirer/prompts";
import { type Key, Keyboard, REDRAW } from "./keyboard.ts";
import { renderOption, type StyledOption } from "./render.ts";
import { terminalSize } from "./screen.ts";
import { ACCENT, BOLD, DIM, paint } from "./style.ts";
import { type Span, wrap } from "./wrap.ts";

export interface ChoicePrompt<Action extends string> {
  readonly color: boolean;
  /** Each is called by its first letter. */
  readonly actions?: readonly Action[];
  /** The index of the option that the cursor starts on. */
  readonly cursor?: number;
  /** Rows to show below the keys. */
  readonly footer?: readonly string[];
  /** Takes the prompt away, with the action `abort`. */
  readonly signal?: AbortSignal;
  /** By default the terminal is taken for the length of the prompt. */
  readonly keyboard?: Keyboard;
}

/** Ctrl-C is `interrupt`, and Ctrl-D is `quit`. After `redraw`, the question is still open. */
type StandingAction = "interrupt" | "quit" | "abort" | "redraw";

export type ChoiceAnswer<Action extends string, Pick = number> =
  | { readonly pick: Pick }
  | { readonly action: Action | StandingAction; readonly cursor: number };

const BACKSPACE = "\x7f";
/** How long `select` waits for the next digit of a number. */
const DIGIT_GAP_MS = 700;

/** The prompt is erased when it is answered. */
export async function askChoice<Action extends string = never>(
  options: readonly StyledOption[],
  prompt: ChoicePrompt<Action>,
): Promise<ChoiceAnswer<Action>> {
  const keyboard = prompt.keyboard ?? new Keyboard();
  const input = new PassThrough();
  const closing = new AbortController();
  let cursor = Math.min(prompt.cursor ?? 0, options.length - 1);
  const { names, help, pageSize } = layOut(options, prompt);
  const picked = select({
    message: "",
    choices: names.map((name, value) => ({
      name,
      value,
      description: String(value),
      // `select` writes this after the name, which has its mark already.
      disabled: options[value].disabled ? " " : false,
    })),
    default: cursor,
    pageSize,
    loop: pageSize >= names.join("\n").split("\n").length,
    theme: {
      prefix: "",
      keybindings: ["vim"],
      icon: { cursor: "❯" },
      style: {
        message: () => "",
        disabled: (row: string) => `  ${row.trimEnd()}`,
        highlight: (row: string) => highlight(row, prompt.color),
        keysHelpTip: () => help.join("\n"),
        // `select` has no other way to tell where its cursor is.
        description: (value: string) => (cursor = Number(value), ""),
      },
    },
  }, { input, output: process.stdout, signal: closing.signal, clearPromptOnDone: true });
  let missed = false;
  let typed = { digits: "", at: 0 };
  try {
    while (true) {
      const key = await keyboard.next(prompt.signal);
      const action = actionOf(key, prompt.actions ?? []);
      if (action) {
        closing.abort();
        await picked.catch(() => undefined);
        return { action, cursor };
      }
      // After a number that cannot be taken, Enter must not take the one under the cursor.
      const ignored = missed && isEnter(key!);
      const goesOn = options.length >= 10 && Date.now() - typed.at < DIGIT_GAP_MS;
      const digits = isDigit(key!) ? (goesOn ? typed.digits : "") + key!.sequence : "";
      typed = { digits, at: Date.now() };
      const named: StyledOption | undefined = options[Number(digits) - 1];
      missed = digits !== "" && (named ? named.disabled === true : options.length < 10);
      if (ignored) continue;
      input.write(forSelect(key!, options.length));
      if (isEnter(key!)) return { pick: await picked };
    }
  } finally {
    if (!prompt.keyboard) keyboard.close();
  }
}

/** The number of rows that the prompt takes. */
export function promptHeight(
  options: readonly StyledOption[],
  prompt: ChoicePrompt<string>,
): number {
  const { pageSize, help } = layOut(options, prompt);
  return pageSize + 1 + help.length;
}

/** The action that `key` calls for; no key means that the wait for one was aborted. */
export function actionOf<Action extends string>(
  key: Key | undefined,
  actions: readonly Action[],
): Action | StandingAction | undefined {
  if (!key) return "abort";
  if (key === REDRAW) return "redraw";
  if (key.ctrl) return key.name === "c" ? "interrupt" : key.name === "d" ? "quit" : undefined;
  return key.meta ? undefined : actions.find((action) => action[0] === key.name);
}

/** `u undo · q quit`, in rows that break between two entries only. */
export function renderKeys(
  entries: readonly (readonly [key: string, meaning: string])[],
  color: boolean,
): string[] {
  const glue = "\xa0";
  const spans = entries.flatMap(([key, meaning], index): Span[] => [
    { text: key, style: BOLD },
    {
      text: ` ${meaning}${index < entries.length - 1 ? " ·" : ""}`.replaceAll(" ", glue),
      style: DIM,
    },
    { text: " ", style: "" },
  ]).slice(0, -1);
  return wrap(spans, { width: terminalSize().columns - 1, color })
    .map((row) => row.replaceAll(glue, " "));
}

export function actionKeys(actions: readonly string[]): [string, string][] {
  return actions.map((action) => [action[0], action]);
}

function layOut(
  options: readonly StyledOption[],
  { color, actions = [], footer = [] }: ChoicePrompt<string>,
): { names: string[]; help: string[]; pageSize: number } {
  const { columns, rows } = terminalSize();
  const digits = String(options.length).length;
  const margin = " ".repeat(`❯ ${options.length}. `.length);
  const layout = { width: Math.max(columns - margin.length - 1, 2), color };
  const texts = options.map((option) => renderOption(option, layout));
  const names = texts.map((text, index) =>
    `${String(index + 1).padStart(digits)}. ${text.join(`\n${margin}`)}`
  );
  const numbers = options.length > 1 ? `1-${options.length}` : "1";
  const keys = renderKeys([
    [`↑↓\xa0${numbers}`, "select"],
    ["enter", "choose"],
    ...actionKeys(actions),
  ], color);
  const help = [...keys, ...footer];
  const wanted = texts.reduce((sum, text) => sum + text.length, 0);
  return { names, help, pageSize: Math.max(Math.min(wanted, rows - help.length - 3), 1) };
}

function highlight(item: string, color: boolean): string {
  if (!color) return item;
  // The accent has to come back after each styled part of the option.
  const resumed = item.replaceAll("\x1b[0m", `\x1b[0;${ACCENT}m`);
  return resumed.split("\n").map((row) => paint(row, ACCENT, color)).join("\n");
}

export function isEnter(key: Key): boolean {
  return !key.meta && (key.name === "return" || key.name === "enter");
}

function isDigit({ sequence = "" }: Key): boolean {
  return /^\d$/.test(sequence);
}

function forSelect(key: Key, count: number): string {
  if (isEnter(key)) return "\r";
  const sequence = key.sequence ?? "";
  // In a short menu, a digit corrects the one before it instead of making a longer number.
  if (isDigit(key)) return count < 10 ? BACKSPACE + sequence : sequence;
  return ["up", "down", "j", "k", "backspace"].includes(key.name ?? "") ? sequence : "";
}
