/** What a paused machine is waiting on, as the host sees it. */
import type { Position } from "../diagnostics/diagnostic.ts";
import type { Text, Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import type { Choice, HostPause, Menu, Pause } from "../vm/buffer.ts";
import { messageOf } from "../vm/failure.ts";
import { giveAnswer, LONGEST_ANSWER } from "../vm/questions.ts";
import { hostParts, toHostOrOpaque } from "./convert.ts";
import { lineId } from "./line_id.ts";
import { ensureType } from "./misuse.ts";
import { Handle, type ScriptValue, toRaw } from "./script_value.ts";
import type {
  ChoiceOption,
  ErrorEvent,
  QuestionEvent,
  StoryEvent,
  TextLine,
  TextPart,
} from "./types.ts";

const NOWHERE: Position = { file: "?", line: 0, column: 0 };

/** Why a script stopped: it waits for the host, or it is over. */
export type MachineStop = Pause | ErrorEvent | { readonly type: "return"; readonly result: Value };

export class ShownLine implements TextLine {
  declare readonly id: string;
  declare readonly text: string;
  declare readonly parts: readonly TextPart[];
  declare readonly position: Position;
  readonly #value: Text;
  readonly #branch: Branch;

  constructor(value: Text, branch: Branch) {
    const { parts } = value;
    let text = parts.length === 0 ? "" : parts[0].text;
    for (let index = 1; index < parts.length; index++) text += parts[index].text;
    this.id = lineId(value, branch);
    this.text = text;
    this.parts = hostParts(value, branch);
    this.position = value.site === null ? NOWHERE : value.site.position;
    this.#value = value;
    this.#branch = branch;
  }

  get code(): string {
    return this.#value.site?.code ?? this.text;
  }

  get raw(): ScriptValue {
    return new Handle(this.#value, this.#branch);
  }
}

class Option extends ShownLine implements ChoiceOption {
  declare readonly disabled: boolean;
  declare readonly choose: () => void;

  constructor(choice: Choice, menu: Menu, branch: Branch, isAwaited: Awaited) {
    super(choice.text, branch);
    this.disabled = choice.disabled === true;
    // Not a method, so that it can be handed to a button as it is.
    this.choose = () => {
      ensureAwaited(isAwaited, menu, "choose");
      if (choice.disabled) {
        throw new Error(`\`choose()\` was called on "${this.text}", which is a disabled option.`);
      }
      menu.picked = choice;
    };
  }
}

/** Whether the script still waits at this pause, so that an answer to it would be heard. */
export type Awaited = (pause: Pause) => boolean;

function ensureAwaited(isAwaited: Awaited, pause: Pause, method: string): void {
  if (isAwaited(pause)) return;
  throw new Error(
    `\`${method}()\` was called on an old event: the script has gone on or was interrupted. ` +
      "Answer the latest event, before the next step.",
  );
}

const QUESTION_EVENT = "std:ask";

export function isQuestion(event: StoryEvent | undefined): event is QuestionEvent {
  return event?.type === "custom" && event.name === QUESTION_EVENT;
}

function questionEvent(menu: Menu, branch: Branch, isAwaited: Awaited): QuestionEvent {
  const question = menu.question!;
  return {
    type: "custom",
    name: QUESTION_EVENT,
    data: {
      prompt: new ShownLine(menu.choices[0].text, branch),
      default: question.default,
      maxLength: LONGEST_ANSWER,
      repeated: question.isRepeated,
    },
    resolve(answer) {
      ensureAwaited(isAwaited, menu, "resolve");
      ensureType("The answer to a question", answer, "string");
      giveAnswer(menu, answer);
    },
    reject(message) {
      ensureAwaited(isAwaited, menu, "reject");
      menu.picked = null;
      question.failure = messageOf(message);
    },
  };
}

function textEvent(texts: readonly Text[], branch: Branch): StoryEvent {
  const lines: TextLine[] = [];
  for (let index = 0; index < texts.length; index++) {
    lines.push(new ShownLine(texts[index], branch));
  }
  return { type: "text", lines };
}

function choiceEvent(menu: Menu, branch: Branch, isAwaited: Awaited): StoryEvent {
  const { choices } = menu;
  const options: ChoiceOption[] = [];
  for (let index = 0; index < choices.length; index++) {
    options.push(new Option(choices[index], menu, branch, isAwaited));
  }
  return { type: "choice", options };
}

function customEvent(pause: HostPause, isAwaited: Awaited): StoryEvent {
  return {
    type: "custom",
    name: pause.name,
    data: pause.data,
    resolve(result) {
      ensureAwaited(isAwaited, pause, "resolve");
      pause.result = result;
      pause.failure = null;
    },
    reject(message) {
      ensureAwaited(isAwaited, pause, "reject");
      pause.failure = messageOf(message);
    },
  };
}

export function eventFor(
  pause: MachineStop,
  branch: Branch,
  isAwaited: Awaited = () => true,
): StoryEvent {
  switch (pause.type) {
    case "text":
      return textEvent(pause.texts, branch);
    case "choice":
      return (pause.question ? questionEvent : choiceEvent)(pause, branch, isAwaited);
    case "interrupt":
      return { type: "interrupt" };
    case "error":
      return pause;
    case "return":
      return {
        type: "return",
        value: toHostOrOpaque(pause.result, branch),
        raw: toRaw(pause.result, branch),
      };
    case "custom":
      return customEvent(pause, isAwaited);
  }
}
