/** The page's runner, for a story as its files stood at one moment. Its lines say where they are. */
import type { Diagnostic, Session, TextLine } from "../../../mod.ts";
import type { Pack } from "../../../core/tools/mod.ts";
import type { Fault, Place, PlacedLine } from "../../../web/editor/engine.ts";
import type { PagePrompt, Reply } from "../../../web/messages.ts";
import { StoryRunner } from "../../../web/story_runner.ts";
import type { Story } from "../../story/story.ts";
import { faultAt } from "./faults.ts";

/** After so many replies' worth of work, the page is shown what there is, and asks for the rest. */
const MOST_ROUNDS = 10;

export class DraftRunner extends StoryRunner {
  readonly story: Story;
  readonly playing: Session;
  /** The error that the story has stopped at. */
  error: Fault | undefined;
  /** That of the last line or option. */
  place: Place | undefined;
  /** Whether replies hold a save, which takes longer than all else in a large story. */
  isSaving = true;

  constructor(pack: Pack, story: Story, session: Session) {
    super(pack);
    this.story = story;
    this.playing = session;
  }

  /** All that leads up to the next stop, as history, so that nothing fades in or is heard again. */
  show(): Reply {
    const history = [...this.turnTo(this.playing).history!];
    for (let round = 1;; round++) {
      const reply = this.answer({ do: "continue" });
      history.push(...reply.lines);
      if (reply.stop.at !== "busy" || round === MOST_ROUNDS) {
        return { ...reply, history, lines: [] };
      }
    }
  }

  protected override data(line: TextLine, above: TextLine | undefined): PlacedLine {
    const { file, ...position } = line.position;
    // A picture, a sound or a text from a save is written on no line.
    if (position.line === 0) return super.data(line, above);
    this.place = { file: this.story.displayPath(file), ...position };
    return { ...super.data(line, above), place: this.place };
  }

  protected override save(session: Session): string | null | undefined {
    return this.isSaving ? super.save(session) : undefined;
  }

  protected override fault(cause: Diagnostic | string): PagePrompt {
    const located = typeof cause === "string" ? cause : this.story.locate(cause);
    this.error = typeof located === "string"
      ? { severity: "error", message: located }
      : faultAt(located);
    return super.fault(located);
  }
}
