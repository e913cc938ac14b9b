/** What a paused machine is waiting on, as the host sees it. */
import type { Position } from "../diagnostics/diagnostic.ts";
import type { Text, Value } from "../vm/values/value.ts";
import type { Branch } from "../vm/branch.ts";
import type { Choice, Menu, Pause } from "../vm/buffer.ts";
import { hostParts, toHostOrOpaque } from "./convert.ts";
import { Handle, type ScriptValue, toRaw } from "./script_value.ts";
import type { ChoiceOption, ErrorEvent, StoryEvent, TextLine, TextPart } from "./types.ts";

const NOWHERE: Position = { file: "?", line: 0, column: 0 };

/** Why a script stopped: it waits for the host, or it is over. */
export type MachineStop = Pause | ErrorEvent | { readonly type: "return"; readonly result: Value };

export class ShownLine implements TextLine {
  declare readonly text: string;
  declare readonly parts: readonly TextPart[];
  declare readonly position: Position;
  readonly #value: Text;
  readonly #branch: Branch;

  constructor(value: Text, branch: Branch) {
    let text = "";
    for (let index = 0; index < value.parts.length; index++) text += value.parts[index].text;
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
  declare readonly choose: () => void;

  constructor(choice: Choice, menu: Menu, branch: Branch) {
    super(choice.text, branch);
    // Not a method, so that it can be handed to a button as it is.
    this.choose = () => {
      menu.picked = choice;
    };
  }
}

export function eventFor(pause: MachineStop, branch: Branch): StoryEvent {
  switch (pause.type) {
    case "text":
      return { type: "text", lines: pause.texts.map((text) => new ShownLine(text, branch)) };
    case "choice":
      return {
        type: "choice",
        options: pause.choices.map((choice) => new Option(choice, pause, branch)),
      };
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
      return {
        type: "custom",
        name: pause.name,
        data: pause.data,
        resolve(result) {
          pause.result = result;
          pause.failure = null;
        },
        reject(message) {
          pause.failure = message;
        },
      };
  }
}
