/** Says whether the writer's work is safe, and keeps what is not yet saved when the page is left. */
import { element } from "../dom.ts";
import type { Draft } from "./files/folder.ts";
import type { Project } from "./project.ts";
import { worded } from "./ui/parts.ts";

/** Each tab has a key of its own, so that none writes over another's drafts. */
const DRAFTS_KEY = /^drafts(-\d+)*$/;

/** A new tab takes over the drafts of all others: one that is still open may have lost its server. */
export function guardDrafts({ folder, preferences }: Project): void {
  const ownKey = ["drafts", ...crypto.getRandomValues(new Uint32Array(2))].join("-");
  const read = (key: string): Draft[] => preferences.read<Draft[]>(key) ?? [];
  const found = new Map(
    preferences.keys.filter((key) => DRAFTS_KEY.test(key)).map((key) => [key, read(key)]),
  );
  let kept: string | undefined;
  const keep = (): void => {
    const { drafts } = folder;
    const written = JSON.stringify(drafts);
    // What a newer tab has taken over is not offered a second time.
    if (written === kept) return;
    kept = preferences.write(ownKey, drafts.length ? drafts : undefined) ? written : undefined;
    if (kept === undefined) return;
    for (const [key, taken] of found) {
      if (JSON.stringify(read(key)) === JSON.stringify(taken)) preferences.write(key, undefined);
    }
    found.clear();
  };
  folder.recover([...found.values()].flat());
  keep();
  folder.listen((names) => names.length === 0 && keep());
  addEventListener("pagehide", keep);
  addEventListener("beforeunload", (event) => {
    keep();
    if (folder.drafts.length > 0) event.preventDefault();
  });
  addEventListener("blur", () => folder.save());
}

/** `saved` is what it says when all is well. Only trouble is read out. */
export function saveStatus({ folder }: Project, saved: string): HTMLElement {
  const [calm, trouble] = [element("span"), element("span", { role: "alert", class: "error" })];
  const draw = (): void => {
    const files = [...folder.files.values()];
    const stuck = files.find(({ conflict, failure }) => conflict ?? failure);
    const news = folder.failure
      ? `Not saving. ${folder.failure}`
      : stuck && `${stuck.name} is not saved`;
    if (trouble.title !== (trouble.title = news ?? "")) {
      trouble.replaceChildren(...worded(news ?? ""));
    }
    calm.textContent = news ? "" : files.some(({ isUnsaved }) => isUnsaved) ? "Saving…" : saved;
  };
  folder.listen(draw);
  draw();
  return element("p", { id: "saving" }, calm, trouble);
}
