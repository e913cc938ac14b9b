/** Says whether the writer's work is safe, and keeps what is not yet saved when the page is left. */
import { element } from "../dom.ts";
import type { Draft } from "./files/folder.ts";
import type { Project } from "./project.ts";
import { worded } from "./ui/parts.ts";

export function guardDrafts({ folder, preferences }: Project): void {
  let hasKept = false;
  const keep = (): void => {
    const { drafts } = folder;
    // Those of another tab are not this one's to forget.
    if (drafts.length > 0 || hasKept) {
      preferences.write("drafts", drafts.length ? drafts : undefined);
    }
    hasKept = drafts.length > 0;
  };
  const drafts = preferences.read<Draft[]>("drafts") ?? [];
  hasKept = drafts.length > 0;
  folder.recover(drafts);
  keep();
  folder.listen((names) => names.length === 0 && keep());
  addEventListener("pagehide", keep);
  addEventListener("beforeunload", (event) => {
    keep();
    if (hasKept) event.preventDefault();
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
