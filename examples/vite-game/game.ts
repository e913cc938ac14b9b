/** A quay with two people to talk to at once, a bark, shared gold, a save and two languages. */
import { type ChoiceOption, renderDiagnostic, Session } from "anselme-ts";
import story from "./story/main.ans";

const PEOPLE = ["chandler", "ferrywoman"];
const SAVE = "last-ferry/save";
const LANGUAGE = "last-ferry/language";

const find = <T extends HTMLElement>(selector: string): T => document.querySelector<T>(selector)!;

function tell(notice: string): void {
  find("#notice").textContent = notice;
}

const picker = find<HTMLSelectElement>("#language");
picker.append(...story.languages.map(({ name, locale }) => new Option(name, locale)));
const remembered = story.languages.find(({ locale }) => locale === localStorage.getItem(LANGUAGE));
if (remembered) picker.value = remembered.locale;

const session = new Session(story.code, {
  ...story.options,
  translation: await story.translation(picker.value) ?? undefined,
  setup(state) {
    const jingle = (): void => void find("#gold").animate({ scale: [2, 1] }, 400);
    state.define("jingle", "()", jingle, { cosmetic: true });
  },
});

/** Steps the story or a conversation until it ends, or offers options. */
function play(script: Pick<Session, "active" | "step">): readonly ChoiceOption[] {
  while (script.active) {
    const event = script.step();
    if (event.type === "choice") return event.options;
    if (event.type === "error") tell(renderDiagnostic(event.error));
  }
  return [];
}

/** The last lines of a conversation. The session keeps them, so they are in the save too. */
function linesOf(name: string, count: number): HTMLElement[] {
  const entries = session.history.filter(({ conversation }) => conversation === name);
  return entries.slice(-count).map(({ type, line }) =>
    Object.assign(document.createElement("p"), { className: type, textContent: line.text })
  );
}

/** `act` leaves this person's conversation ready for its next step. */
function button(name: string, label: string, act: () => void, disabled = false): HTMLElement {
  const onclick = (): void => {
    act();
    show(name);
    refreshMenus(name);
    save();
  };
  return Object.assign(document.createElement("button"), { textContent: label, disabled, onclick });
}

function show(name: string): void {
  const talk = session.conversation(name);
  const options = play(talk).map(({ text, choose, disabled }) =>
    button(name, text, choose, disabled)
  );
  if (!talk.active) options.push(button(name, "Talk", () => talk.start(name)));
  find(`#${name} .lines`).replaceChildren(...linesOf(name, 3));
  find(`#${name} .options`).replaceChildren(...options);
}

/** After a start, a restore, a change of language or a hot reload, each waiting menu is sent again. */
function showAll(): void {
  play(session);
  PEOPLE.forEach(show);
  find("#bark").replaceChildren();
}

/** A menu's conditions are worked out as it opens, so one that waits is opened again after a move. */
function refreshMenus(except?: string): void {
  for (const name of PEOPLE) {
    const talk = session.conversation(name);
    if (name === except || !talk.active) continue;
    talk.interrupt();
    talk.start(`${name} menu`);
    show(name);
  }
}

function save(): void {
  localStorage.setItem(SAVE, session.save());
}

function load(): void {
  const saved = localStorage.getItem(SAVE);
  try {
    if (saved !== null) tell(session.restore(saved).obstacle?.message ?? "");
  } catch (error) {
    // The next move would write over it.
    localStorage.setItem(`${SAVE}-unreadable`, saved!);
    tell(`The saved game was set aside. ${(error as Error).message}`);
  }
}

find("#haul").onclick = () => {
  session.set("gold", Number(session.get("gold")) + 3);
  const bark = session.conversation("bark");
  bark.start("porter");
  play(bark);
  find("#bark").textContent = linesOf("bark", 1)[0]?.textContent ?? "";
  refreshMenus();
  save();
};

find("#restart").onclick = () => {
  session.restart();
  tell("");
  showAll();
  save();
};

picker.onchange = async () => {
  const locale = picker.value;
  session.translate(await story.translation(locale));
  localStorage.setItem(LANGUAGE, locale);
  showAll();
};

session.observe("gold", (gold) => find("#gold").textContent = String(gold ?? ""));
load();
showAll();
story.follow(session, showAll);
