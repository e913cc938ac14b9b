/**
 * A session as a client drives it.
 *
 * A call of the client's during a step pauses that script, so the session is at rest meanwhile: it
 * can be saved, and its other conversations go on. Where nothing can be paused, as in a restore,
 * the server goes on serving from inside the call, and the session takes no other request.
 */
import {
  type Conversation,
  type CustomEvent,
  isQuestion,
  type Limits,
  type Migration,
  Session,
  type SessionOptions,
  type SessionTranslation,
  type State,
  type StoryEvent,
} from "../../mod.ts";
import {
  canPause,
  counted,
  describeDisabled,
  type Prompting,
  withPauses,
} from "../../core/tools/mod.ts";
import { messageOf } from "../io/system_error.ts";
import { jsonDiagnostic, jsonLine, jsonQuestion } from "../player/output.ts";
import type { Story } from "../story/story.ts";
import type { Calls, Outcome } from "./calls.ts";
import { shallow } from "./named_params.ts";
import { invalid, quoted } from "./params.ts";
import type { Reply } from "./rpc.ts";

export interface GameFunction {
  readonly parameters: string;
  readonly flush?: boolean;
  readonly cosmetic?: boolean;
}

export interface SessionPlan {
  readonly story: Story;
  readonly options: SessionOptions;
  readonly globals: readonly (readonly [string, unknown])[];
  readonly functions: readonly (readonly [string, GameFunction])[];
  /** Whether the client wants `session.migrate`. */
  readonly migrates: boolean;
  /** The seed for a new game. */
  nextSeed(): number;
}

/** The name of a conversation, or nothing for the story itself. */
type Track = string | undefined;

/** A `step` that waits for the answer to a call. */
interface OpenCall {
  event: CustomEvent;
  readonly reply: Reply;
}

export class ServedSession {
  readonly name: string;
  readonly plan: SessionPlan;
  readonly session: Session;
  /** Set while the client is answering `session.migrate`. */
  migration: Migration | undefined;
  readonly #calls: Calls;
  readonly #limits: Limits;
  readonly #menus = new Map<Track, { readonly event: Prompting; isAnswered: boolean }>();
  readonly #open = new Map<Track, OpenCall>();
  /** What has to wait until the request that is under way has been answered. */
  readonly #postponed: (() => void)[] = [];
  #stepping: Track;
  /** The request that the client has to answer before anything else can happen here. */
  #blockedOn: string | undefined;

  constructor(name: string, plan: SessionPlan, calls: Calls) {
    this.name = name;
    this.plan = plan;
    this.#calls = calls;
    this.#limits = plan.story.settings.limits;
    this.session = new Session(plan.story.program(), {
      ...plan.story.stateOptions(),
      ...plan.options,
      setup: (state) => this.#setUp(state),
      migrate: plan.migrates ? (migration) => this.#migrate(migration) : undefined,
    });
  }

  #setUp(state: State): void {
    for (const [name, value] of this.plan.globals) state.define(name, value);
    for (const [name, { parameters, flush, cosmetic }] of this.plan.functions) {
      const call = (caller: State, args: unknown[]): unknown =>
        canPause(caller)
          ? caller.pause(name, args, { flush })
          : this.#ask("session.call", { conversation: this.#stepping, name, args });
      state.define(name, parameters, function (...args: unknown[]): unknown {
        return call(this, args);
      }, { cosmetic });
    }
  }

  #migrate(migration: Migration): void {
    this.migration = migration;
    try {
      this.#ask("session.migrate", { from: migration.from ?? null });
    } catch (error) {
      throw new Error(`The game's \`session.migrate\` failed: ${messageOf(error)}`);
    } finally {
      this.migration = undefined;
    }
  }

  #ask(method: string, params: object): unknown {
    const [outer, migration] = [this.#blockedOn, this.migration];
    this.#blockedOn = method;
    // A value's check may call the game in the middle of a migration's `set`.
    if (outer !== undefined) this.migration = undefined;
    try {
      return shallow(this.#calls.ask(method, { session: this.name, ...params }), this.#limits);
    } finally {
      this.#blockedOn = outer;
      this.migration = migration;
    }
  }

  ensureAtRest(): void {
    if (this.#blockedOn === undefined) return;
    throw new Error(
      `The session ${quoted(this.name)} is in the middle of another request: ` +
        `answer its \`${this.#blockedOn}\` first.`,
    );
  }

  script(track: Track): Session | Conversation {
    return track === undefined ? this.session : this.session.conversation(track);
  }

  /** Gives the next event, or nothing if that has to wait, and will be given to `reply`. */
  step(track: Track, reply: Reply): object | undefined {
    if (this.#open.has(track)) {
      throw new Error("The last `session.step` still waits for the answer to its `session.call`.");
    }
    const waiting = this.#menus.get(track);
    if (waiting?.isAnswered === false) {
      throw new Error(
        waiting.event.type === "choice"
          ? "A choice is waiting: send `session.choose` before the next step."
          : "A question is waiting: send `session.answer` before the next step.",
      );
    }
    if (track !== undefined && !this.script(track).active) {
      throw new Error(
        `The conversation ${quoted(track)} is not active: send \`conversation.start\` first.`,
      );
    }
    this.#menus.delete(track);
    return this.#present(track, this.#nextEvent(track), reply);
  }

  #nextEvent(track: Track): StoryEvent {
    this.#stepping = track;
    try {
      return withPauses(this.session.state, () => this.script(track).step());
    } finally {
      this.#stepping = undefined;
    }
  }

  #present(track: Track, event: StoryEvent, reply: Reply): object | undefined {
    const { type } = event;
    switch (type) {
      case "text":
        return { type, lines: event.lines.map(jsonLine) };
      case "choice":
        this.#menus.set(track, { event, isAnswered: false });
        return {
          type,
          options: event.options.map((option) => ({
            ...jsonLine(option),
            disabled: option.disabled,
          })),
        };
      case "return":
        return { type, value: event.value };
      case "error":
        return { type, ...jsonDiagnostic(event.error) };
      case "interrupt":
        return { type };
      case "custom":
        if (!isQuestion(event)) return this.#startCall(track, { event, reply });
        this.#menus.set(track, { event, isAnswered: false });
        return jsonQuestion(event.data);
    }
  }

  #startCall(track: Track, call: OpenCall): object | undefined {
    const { name, data } = call.event;
    // A save from elsewhere may stand at an event with one value, as that of `wait` has.
    const args = Array.isArray(data) ? data : [data];
    const params = { session: this.name, conversation: track, name, args };
    try {
      this.#calls.start("session.call", params, (outcome) => {
        this.#postponed.push(() => this.#endCall(track, call, outcome));
        this.resume();
      });
    } catch (error) {
      call.event.reject(messageOf(error));
      return this.step(track, call.reply);
    }
    this.#open.set(track, call);
  }

  #endCall(track: Track, call: OpenCall, outcome: Outcome): void {
    if (this.#open.get(track) !== call) return;
    this.#open.delete(track);
    call.reply(() => {
      try {
        call.event.resolve(shallow(outcome(), this.#limits));
      } catch (error) {
        call.event.reject(messageOf(error));
      }
      return this.step(track, call.reply);
    });
  }

  /** To be called after each request. */
  resume(): void {
    while (this.#blockedOn === undefined && this.#postponed.length > 0) this.#postponed.shift()!();
  }

  /** `number` counts from 1, and counts disabled options too. */
  choose(track: Track, number: number): void {
    const menu = this.#menus.get(track);
    if (menu?.event.type !== "choice") {
      throw new Error("No choice is waiting here: `session.step` has to give one first.");
    }
    const { options } = menu.event;
    if (number > options.length) {
      throw invalid(
        `\`option\` is ${number}, but this choice has ${counted(options.length, "option")}.`,
      );
    }
    if (options[number - 1].disabled) throw new Error(describeDisabled(options, number - 1));
    options[number - 1].choose();
    menu.isAnswered = true;
  }

  answer(track: Track, text: string): void {
    const question = this.#menus.get(track);
    if (question?.event.type !== "custom") {
      throw new Error("No question is waiting here: `session.step` has to give one first.");
    }
    question.event.resolve(text);
    question.isAnswered = true;
  }

  /** To be told when a script no longer stands where it stood. */
  leave(track: Track): void {
    const call = this.#open.get(track);
    this.#open.delete(track);
    this.#menus.delete(track);
    if (call) this.#postponed.push(() => call.reply(() => ({ type: "interrupt" })));
  }

  /** The same for all of them. */
  leaveAll(): void {
    for (const track of [...this.#open.keys(), ...this.#menus.keys()]) this.leave(track);
  }

  /** The session sends each waiting event again, but the client must not get a call twice. */
  translate(translation: SessionTranslation | null): void {
    this.session.translate(translation);
    this.#menus.clear();
    for (const [track, call] of this.#open) {
      const event: StoryEvent = this.script(track).active
        ? this.#nextEvent(track)
        : { type: "interrupt" };
      if (event.type === "custom" && event.name === call.event.name) call.event = event;
      else {
        this.#open.delete(track);
        this.#postponed.push(() => call.reply(() => this.#present(track, event, call.reply)));
      }
    }
  }
}
