/** Plays a packed story for the page, a little at a time, and turns its events into plain data. */
import {
  AnselmeError,
  type ChoiceOption,
  defaultLimits,
  type Diagnostic,
  isQuestion,
  parse,
  type Program,
  type QuestionEvent,
  renderDiagnostic,
  type Restored,
  Session,
  type State,
  type TextLine,
} from "../mod.ts";
import {
  atOrigin,
  defineWait,
  isOtherStory,
  isRefusal,
  languageFor,
  LoopGuard,
  type Pack,
  PackedFiles,
  respond,
  resume,
  shownStatusBar,
  type SourceFile,
  WAIT_EVENT,
  withEdition,
} from "../core/tools/mod.ts";
import {
  MOST_LINES,
  type PageLine,
  type PagePrompt,
  type Reply,
  type Request,
} from "./messages.ts";
import { plainData } from "./plain_data.ts";

/** The work done for one reply, so that Undo and Restart are heard while a story computes. */
const STEPS_PER_REPLY = 500_000;
const LINES_PER_REPLY = 100;

const BUSY: PagePrompt = { at: "busy" };

/** What a request did, before the story goes on. */
type Change = Pick<Reply, "history" | "resumed" | "filing" | "refusal"> & {
  readonly chosen?: PageLine[];
};

export class StoryRunner {
  readonly #pack: Pack;
  readonly #programs = new Map<SourceFile, Program>();
  #guard: LoopGuard | undefined;
  #locale: string;
  #session: Session | undefined;
  #options: readonly ChoiceOption[] = [];
  #question: QuestionEvent | undefined;
  /** The lines of the last text event, of which `#sent` have gone to the page. */
  #text: readonly TextLine[] = [];
  #sent = 0;
  /** The last line or chosen option that has gone to the page. */
  #above: TextLine | undefined;
  /** Until the player acts, the stored game is left as it is. */
  #played = false;
  /** Whether an error in an edited story keeps the player from their place. */
  #blocked = false;
  /** How many choices are known to be beyond undo, after an update. */
  #fixed = 0;

  constructor(pack: Pack) {
    this.#pack = pack;
    this.#locale = pack.languages[0].locale;
  }

  answer(request: Request): Reply {
    try {
      const { chosen: lines = [], ...change } = this.#apply(request);
      const session = this.#session!;
      const stop = this.#advance(session, lines);
      const game = stop.at !== "busy" && stop.at !== "error" ? this.save(session) : undefined;
      const statusBar = stop.at === "busy" && lines.length === 0
        ? undefined
        : shownStatusBar(session).map((line) => plainData(line));
      const saved = this.#played ? { save: game } : { unplayed: game };
      const { music, choices: { length } } = session;
      const [canUndo, hasChoices] = [length > this.#fixed, length > 0];
      return { ...change, ...saved, lines, stop, canUndo, hasChoices, statusBar, music };
    } catch (error) {
      const diagnostic = error instanceof AnselmeError ? error.diagnostic : undefined;
      const isResuming = request.do === "open" && request.stored !== undefined;
      const stop: PagePrompt = isResuming && isRefusal(error)
        ? { at: "unreadable save", isOtherStory: isOtherStory(error) }
        : this.fault(diagnostic ?? String(error));
      return { lines: [], stop, canUndo: false };
    }
  }

  #apply(request: Request): Change {
    if (request.do === "continue") return {};
    if (request.do === "open" || request.do === "translate") {
      this.#locale = request.locale;
      const session = this.#newSession();
      if (request.do === "translate") {
        return this.turnTo(session, this.#session && session.restore(this.#session));
      }
      const { stored, takesOther, pack: { edition } } = request;
      if (stored === undefined) return this.turnTo(session);
      const { filing, ...resumed } = resume(session, stored, { edition, takesOther });
      return { ...this.turnTo(session, resumed.restored), resumed, filing };
    }
    if (request.do === "load") return this.#load(request.save);
    this.#played = true;
    if (request.do === "choose") {
      const option = this.#options[request.index];
      option.choose();
      return { chosen: [{ ...this.#next(option), chosen: true }] };
    }
    if (request.do === "answer") {
      const answer = respond(this.#question!, request.text);
      const prompt = this.#next(this.#question!.data.prompt);
      return { chosen: [prompt, { ...plainData(answer), chosen: true, typed: true }] };
    }
    if (request.do === "restart") return this.turnTo(this.#newSession());
    const session = this.#session!;
    if (request.do === "fall back") session.fallBack();
    else if (!session.undo()) {
      // The waiting menu has been stepped past, and only a restore sends it again.
      const change = this.turnTo(session, session.restore(session));
      this.#fixed = session.choices.length;
      return change;
    }
    return this.turnTo(session);
  }

  #load(save: string): Change {
    const session = this.#newSession();
    try {
      const restored = session.restore(save);
      // After a loss, the stored game stays until the player goes on with this one.
      this.#played = restored.outcome === "exact" || restored.outcome === "replayed";
      return { ...this.turnTo(session, restored), resumed: { restored, isReturn: false } };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const change = this.turnTo(session, this.#session && session.restore(this.#session));
      return { ...change, refusal: error.diagnostic.message };
    }
  }

  protected turnTo(session: Session, restored?: Restored): Change {
    this.#session = session;
    this.#guard = new LoopGuard({ ...defaultLimits, ...this.#pack.limits });
    this.#text = [];
    this.#fixed = 0;
    this.#blocked = restored?.outcome === "stopped";
    this.#above = undefined;
    const history = session.history.map(({ type, line, typed }) => ({
      ...this.#next(line),
      chosen: type === "chosen",
      typed,
    }));
    const hasMoved = restored?.outcome === "checkpoints";
    return { history, resumed: hasMoved ? { restored, isReturn: false } : undefined };
  }

  /** The editor's runner adds where the line is written. */
  protected data(line: TextLine, above: TextLine | undefined): PageLine {
    return plainData(line, above);
  }

  #next(line: TextLine): PageLine {
    const data = this.data(line, this.#above);
    this.#above = line;
    return data;
  }

  #newSession(): Session {
    const { entry, host, files, languages, stdlib, limits, seed, lineIds, id } = this.#pack;
    const packed = new PackedFiles([...files, entry].map((file) => [file.name, file]));
    const { translation } = languageFor(languages, [this.#locale])!;
    return new Session(this.#program(entry), {
      id,
      language: stdlib,
      locale: this.#locale,
      limits,
      lineIds,
      seed: seed ?? crypto.getRandomValues(new Uint32Array(1))[0],
      // One more than the page shows, so that it can tell when there was more.
      scrollback: MOST_LINES + 1,
      print: (text) => console.log(text),
      load: (path) => {
        const source = packed.get(path);
        // As on disk, a file goes by the name that it is loaded with.
        return source?.name === path ? this.#program(source) : source?.text;
      },
      setup: (state: State) => {
        if (host) state.eval(this.#program(host));
        if (!state.defined("wait")) defineWait(state);
        if (translation) state.eval(this.#program(translation));
      },
    });
  }

  #program(source: SourceFile): Program {
    const program = this.#programs.get(source) ??
      parse(source.text, source.name, { limits: this.#pack.limits });
    this.#programs.set(source, program);
    return program;
  }

  /** Adds to `lines` until the story needs the player, or this reply has had its share. */
  #advance(session: Session, lines: PageLine[]): PagePrompt {
    for (let events = 0; events < LINES_PER_REPLY; events++) {
      while (this.#sent < this.#text.length) {
        if (lines.length >= LINES_PER_REPLY) return BUSY;
        lines.push(this.#next(this.#text[this.#sent++]));
      }
      if (!session.active) return { at: "end" };
      const next = session.step(STEPS_PER_REPLY);
      if (next === undefined) return BUSY;
      const event = this.#guard!.pass(next);
      if (event.type === "error") return this.fault(event.error);
      if (event.type === "text") [this.#text, this.#sent] = [event.lines, 0];
      if (event.type === "custom" && event.name === WAIT_EVENT && event.data !== 0) {
        return { at: "wait", seconds: event.data as number };
      }
      if (isQuestion(event)) {
        this.#question = event;
        return { at: "question", ...event.data, prompt: plainData(event.data.prompt) };
      }
      if (event.type === "choice") {
        this.#options = event.options;
        const options = event.options.map((option) => ({
          ...this.data(option, this.#above),
          disabled: option.disabled,
        }));
        return { at: "choice", options };
      }
    }
    return BUSY;
  }

  protected fault(cause: Diagnostic | string): PagePrompt {
    const fault = typeof cause === "string" ? { message: cause } : {
      message: cause.message,
      // Without its first row, which would repeat the message.
      details: renderDiagnostic({ ...atOrigin(cause, this.#pack.origins), message: "" }).replace(
        /.*\n?/,
        "",
      ),
    };
    return { at: "error", fault, canFallBack: this.#blocked };
  }

  /** A game too large to save can still be played. */
  protected save(session: Session): string | null | undefined {
    try {
      return withEdition(session.save(), this.#pack.edition);
    } catch {
      return null;
    }
  }
}
