/** The page in the player's frame: the compiled one, with no story of its own. */
import { posix } from "node:path";
import type { Pack } from "../../../core/tools/mod.ts";
import type { Fault, Framed } from "../../../web/editor/engine.ts";
import type { PageCode } from "../../../web/editor/setup.ts";
import type { Assets } from "../../compile/assets.ts";
import { readLanguages } from "../../compile/languages.ts";
import { saveNameFor } from "../../compile/names.ts";
import { titleOf } from "../../compile/pack.ts";
import { type Dressing, renderPage } from "../../compile/page.ts";
import { packStyleSheet } from "../../compile/style_sheet.ts";
import { MediaFolder } from "../../story/media.ts";
import { type OpenOptions, openStory } from "../../story/open.ts";
import { faultOf } from "./faults.ts";
import { FLAGS, locateWhole } from "./opening.ts";

/** The frame files its slots and its theme under this name, apart from any real game's. */
const SAVE_NAME = "editor preview";

/** Where the page finds its pictures, sounds and fonts. */
export interface MediaHome extends Pick<Assets, "add">, Pick<Dressing, "source"> {}

export class FramePage {
  /** How the story's files are read. */
  readonly flags: OpenOptions;
  pack: Pack = {
    title: "Story",
    saveName: SAVE_NAME,
    edition: "",
    entry: { name: "", text: "" },
    files: [],
    languages: [{ locale: "en", name: "English", direction: "ltr" }],
    limits: FLAGS.limits,
  };
  /** The file of each translation, by its language. */
  translations = new Map<string, string>();
  #dressing: Dressing = { media: new Map(), css: "" };
  #last = "";

  constructor(flags: OpenOptions = FLAGS) {
    this.flags = flags;
  }

  /** What is faulty stays as it last was. */
  async render(
    path: string,
    code: PageCode,
    home: MediaHome,
  ): Promise<Framed> {
    let fault: Fault | undefined;
    try {
      await this.#read(path, home);
    } catch (error) {
      fault = faultOf(error);
    }
    const page = renderPage(this.pack, this.#dressing, code);
    const isSame = page === this.#last;
    this.#last = page;
    return { title: this.pack.title, page: isSame ? undefined : page, fault };
  }

  async #read(path: string, home: MediaHome): Promise<void> {
    const { file, options } = await locateWhole(path, this.flags);
    const story = await openStory(file, options);
    const folder = new MediaFolder(story);
    const media = new Map(
      folder.namesOf("image", "audio").map((name) => [name, home.add(story.displayPath(name))]),
    );
    const saveName = `${SAVE_NAME} ${saveNameFor(options.id ?? file)}`;
    this.pack = { ...this.pack, title: titleOf(file, options), saveName };
    this.#dressing = { ...this.#dressing, media, source: home.source };
    const css = options.css && packStyleSheet(story, options.css, home);
    this.#dressing = { ...this.#dressing, css: css ?? "" };
    const languages = await readLanguages(file, options.translations ?? [], options);
    this.translations = new Map(
      languages.flatMap(({ locale, translation }) =>
        translation ? [[locale, posix.normalize(story.displayPath(translation.name))]] : []
      ),
    );
    this.pack = {
      ...this.pack,
      languages: languages.map((language) => ({ ...language, translation: undefined })),
    };
  }
}
