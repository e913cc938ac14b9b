/** Joins the page to its engine: sends what the player does, and shows each reply. */
import { headOf, languageFor, type Pack, type Resumed } from "../core/tools/mod.ts";
import { confirm, showNotice } from "./dialog.ts";
import type { Engine } from "./engine.ts";
import { addressOf } from "./media.ts";
import type { PageLine, Reply, Request } from "./messages.ts";
import { type Action, Prompt } from "./prompt.ts";
import { focusQuestion, questionForm } from "./question.ts";
import { newsOf } from "./resumed.ts";
import { type Game, showSaves } from "./saves_dialog.ts";
import { Sound } from "./sound.ts";
import { DARK_SYSTEM } from "./startup.ts";
import { StatusBar } from "./status_bar.ts";
import { GameStorage } from "./storage.ts";
import { Toolbar } from "./toolbar.ts";
import { Transcript } from "./transcript.ts";
import { type Words, wordsFor } from "./words.ts";

/** After this many lines in a row, the story waits to be asked for more. */
const LINES_PER_PAGE = 200;
/** How long the story may compute before the page says that it is. */
const PATIENCE_MS = 400;
/** A timer set for longer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class PagePlayer {
  readonly #pack: Pack;
  readonly #engine: Engine;
  readonly #storage: GameStorage;
  readonly #toolbar: Toolbar;
  readonly #transcript: Transcript;
  readonly #prompt = new Prompt();
  readonly #statusBar = new StatusBar();
  readonly #sound: Sound;
  #locale: string;
  #words!: Words;
  #awaitingReply = false;
  /** What the player asked for while a reply was awaited. */
  readonly #queued: Request[] = [];
  #pauseTimer: ReturnType<typeof setTimeout> | undefined;
  #workingTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether the player has acted since lines were last shown. */
  #acted = false;
  #linesInRow = 0;
  #canUndo = false;
  #saving = true;
  /** The notice that offers another game, until the player goes on with one of the two. */
  #offer: HTMLElement | undefined;
  #tookOther = false;
  #otherTabNotice: HTMLElement | undefined;
  /** As of the last stop that could be saved. */
  #game: Game | undefined;
  #lastWords = "";

  constructor(pack: Pack, engine: Engine) {
    this.#pack = pack;
    this.#engine = engine;
    const { idName, saveName } = pack;
    this.#storage = idName ? new GameStorage(idName, saveName) : new GameStorage(saveName);
    const wanted = [this.#storage.read("language") ?? [], navigator.languages].flat();
    this.#locale = (languageFor(pack.languages, wanted) ?? pack.languages[0]).locale;
    this.#toolbar = new Toolbar(pack, {
      undo: this.#undo,
      restart: () =>
        confirm(this.#words.confirm, this.#words, [this.#words.restart, this.#restart]),
      showSaves: this.#showSaves,
      translate: (locale) => this.#translate(locale),
      toggleTheme: () => this.#toggleTheme(),
      toggleSound: () => this.#toggleSound(),
    });
    this.#sound = new Sound(addressOf, this.#storage.read("sound") === "off");
    this.#toolbar.showMuted(this.#sound.muted);
    const main = document.querySelector("main")!;
    this.#transcript = new Transcript(main);
    main.append(this.#prompt.node);
    main.before(this.#toolbar.node, this.#statusBar.node);
    // A picture takes its room only once it has loaded.
    main.addEventListener("load", () => this.#transcript.reveal(this.#prompt.node, false), true);
  }

  start(): void {
    history.scrollRestoration = "manual";
    const system = matchMedia(DARK_SYSTEM);
    const applyTheme = (): void => {
      const theme = this.#storage.read("theme");
      this.#toolbar.showTheme(theme === undefined ? system.matches : theme === "dark");
    };
    applyTheme();
    system.addEventListener("change", applyTheme);
    document.addEventListener("keydown", (event) => this.#press(event));
    this.#useLocale(this.#locale);
    this.#open();
  }

  /** For the editor, whose replies also come unasked. */
  show(reply: Reply): void {
    clearTimeout(this.#pauseTimer);
    this.#receive(reply);
  }

  #open(): void {
    const stored = this.#storage.readSaves();
    this.#send({
      do: "open",
      pack: this.#pack,
      locale: this.#locale,
      stored,
      takesOther: this.#tookOther,
    });
  }

  #tell(resumed: Resumed): void {
    const words = this.#words;
    const news = newsOf(resumed, words);
    if (!resumed.other || this.#tookOther) return void (news && showNotice(news, words));
    const take = (): void => {
      if (this.#awaitingReply) return;
      this.#offer?.remove();
      this.#tookOther = true;
      this.#open();
    };
    const text = `${news} ${words.otherGame(resumed.other.choices)}`.trim();
    this.#offer = showNotice(text, words, [words.takeOther, take]);
  }

  #useLocale(locale: string): void {
    this.#locale = document.documentElement.lang = locale;
    document.dir = languageFor(this.#pack.languages, [locale])!.direction;
    this.#words = wordsFor(locale);
    this.#toolbar.label(locale, this.#words);
  }

  #translate(locale: string): void {
    this.#useLocale(locale);
    this.#storage.write("language", locale);
    this.#act({ do: "translate", locale });
  }

  #toggleTheme(): void {
    const dark = !document.documentElement.classList.contains("dark");
    this.#toolbar.showTheme(dark);
    this.#storage.write("theme", dark ? "dark" : "light");
  }

  #toggleSound(): void {
    const muted = this.#sound.muted = !this.#sound.muted;
    this.#toolbar.showMuted(muted);
    this.#storage.write("sound", muted ? "off" : "on");
  }

  readonly #undo = (): void => {
    if (this.#canUndo) this.#act({ do: "undo" });
  };

  readonly #restart = (): void => this.#act({ do: "restart" });

  readonly #showSaves = (): void =>
    showSaves(this.#pack, this.#words, {
      storage: this.#storage,
      game: () => this.#game,
      load: (save) => this.#act({ do: "load", save }),
    });

  readonly #proceed = (): void => this.#answer({ do: "continue" });

  #press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, repeat, target } = event;
    if (ctrlKey || metaKey || altKey || (target as Element).closest("select, dialog, input")) {
      return;
    }
    if (repeat && !key.startsWith("Arrow")) return;
    if (key.toLowerCase() === "u") this.#undo();
    else if (this.#prompt.press(event)) event.preventDefault();
  }

  /** An answer to the prompt, which is out of date once a request is under way. */
  #answer(request: Request): void {
    if (!this.#awaitingReply) this.#act(request);
  }

  #act(request: Request): void {
    if (this.#awaitingReply) {
      this.#queued.push(request);
      return;
    }
    this.#acted = true;
    this.#sound.moveOn();
    this.#linesInRow = 0;
    this.#send(request);
  }

  #send(request: Request): void {
    clearTimeout(this.#pauseTimer);
    this.#awaitingReply = true;
    this.#workingTimer ??= setTimeout(() => this.#prompt.working(this.#words), PATIENCE_MS);
    this.#engine(request).then((reply) => this.#receive(reply), ({ message }: Error) => {
      this.#stopWorkingTimer();
      this.#prompt.fault(this.#words, { message }, []);
    });
  }

  #receive(reply: Reply): void {
    this.#awaitingReply = false;
    if (reply.stop.at === "unreadable save") return this.#passOverSave(reply.stop.isOtherStory);
    const { history, lines } = reply;
    const hadFocus = !this.#toolbar.node.contains(document.activeElement);
    if (history) this.#transcript.replace(history, this.#words);
    if (lines.length > 0) this.#transcript.append(lines, this.#words, this.#acted && !history);
    this.#linesInRow += lines.length;
    if (reply.statusBar) this.#statusBar.show(reply.statusBar, this.#words);
    if (history) this.#sound.stopSounds();
    this.#sound.playSounds(lines.flatMap(({ sounds }) => sounds));
    if (reply.music !== undefined) this.#sound.playMusic(reply.music);
    this.#toolbar.allowUndo(this.#canUndo = reply.canUndo);
    if (reply.resumed) this.#tell(reply.resumed);
    if (reply.refusal) showNotice(`${this.#words.notLoaded} ${reply.refusal}`, this.#words);
    if (reply.filing) this.#storage.accept(reply.filing, reply.resumed!.restored.startedOver);
    this.#noteGame(reply);
    if (reply.save !== undefined) this.#keep(reply.save);
    this.#showStop(reply);
    if (this.#acted && hadFocus) this.#transcript.focus();
    if (history || lines.length > 0) this.#acted = false;
    this.#transcript.reveal(this.#prompt.node, !history);
    if (hadFocus) focusQuestion(this.#prompt.node);
  }

  #showStop({ stop, lines, history }: Reply): void {
    const words = this.#words;
    const queued = this.#queued.shift();
    if (queued) return this.#act(queued);
    const pageIsFull = this.#linesInRow >= LINES_PER_PAGE;
    if (stop.at === "busy" && !pageIsFull) {
      if (history || lines.length > 0) {
        // The notice may be among what is cleared, so its wait starts again.
        this.#prompt.clear();
        this.#stopWorkingTimer();
      }
      return this.#send({ do: "continue" });
    }
    this.#stopWorkingTimer();
    const ways: Action[] = [[words.restart, this.#restart]];
    if (this.#canUndo) ways.unshift([words.undo, this.#undo]);
    if (stop.at === "error" && stop.canFallBack) {
      ways.unshift([words.fallBack, () => this.#answer({ do: "fall back" })]);
    }
    if (stop.at === "choice") {
      this.#prompt.options(stop.options, words, (index) => this.#answer({ do: "choose", index }));
    } else if (stop.at === "question") {
      this.#prompt.node.replaceChildren(
        questionForm(stop, words, (text) => this.#answer({ do: "answer", text })),
      );
    } else if (stop.at === "end") this.#prompt.end(words, ways);
    else if (stop.at === "error") this.#prompt.fault(words, stop.fault, ways);
    else if (stop.at === "wait" && !pageIsFull) this.#pause(stop.seconds);
    else this.#prompt.more(words, this.#proceed);
  }

  #stopWorkingTimer(): void {
    clearTimeout(this.#workingTimer);
    this.#workingTimer = undefined;
  }

  #pause(seconds: number): void {
    this.#prompt.pause(this.#words, this.#proceed);
    const delay = Math.min(seconds * 1000, LONGEST_TIMER_MS);
    this.#pauseTimer = setTimeout(() => this.#send({ do: "continue" }), delay);
  }

  #noteGame({ history, lines, save, unplayed, hasChoices = false }: Reply): void {
    const wordsOf = ({ spans }: PageLine): string => spans.map(({ text }) => text).join("").trim();
    const last = [...history ?? [], ...lines].findLast((line) => wordsOf(line) !== "");
    if (last || history) this.#lastWords = last ? wordsOf(last) : "";
    const game = save ?? unplayed;
    if (game) this.#game = { save: game, words: this.#lastWords, hasChoices };
    else if (save === null || unplayed === null) this.#game = undefined;
  }

  #passOverSave(isOtherStory: boolean): void {
    const passed = this.#storage.readSaves();
    // Another story of this title is none of this player's concern.
    const isNews = !(isOtherStory && this.#storage.isReadingFormer);
    this.#storage.passOverSave();
    const next = this.#storage.readSaves();
    if (isNews && next === undefined) showNotice(this.#words.unreadable, this.#words);
    else if (
      isNews && passed && next && headOf(passed.save).edition && headOf(next.save).isVersion1
    ) {
      // This is no game that was begun in its place, but the copy kept for the earlier release.
      showNotice(this.#words.olderSave, this.#words);
    }
    this.#open();
  }

  #keep(save: string | null): void {
    this.#offer?.remove();
    const words = this.#words;
    const written = save === null ? "unsaved" : this.#storage.writeSave(save);
    if (this.#saving && written === "unsaved") showNotice(words.unsaved, words);
    this.#saving = written !== "unsaved";
    if (written === "displaced" && !this.#otherTabNotice?.isConnected) {
      this.#otherTabNotice = showNotice(words.otherTab, words, [words.saves, this.#showSaves]);
    }
  }
}
