/** The JavaScript that stands for a story, and for each of its translations. */
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import type { SessionTranslation } from "../../mod.ts";
import type { Content } from "../../web/imported_story.ts";
import type { Gathered } from "../compile/gather.ts";
import type { AnselmeOptions } from "./options.ts";

/** By its path: the dev server would reload the page on finding a new dependency by its name. */
function ownModule(name: string): string {
  const url = new URL(`../../${name}${extname(import.meta.url)}`, import.meta.url);
  return json(fileURLToPath(url).replaceAll("\\", "/"));
}

/** A limit may be `Infinity`, which JSON lacks. */
function json(value: unknown): string {
  return JSON.stringify(value, (_, item) => item === Infinity ? Number.MAX_SAFE_INTEGER : item);
}

export function translationModule(translation: SessionTranslation): string {
  return `export default ${json(translation)};\n`;
}

/**
 * `chunkFor` gives the ID of a module that holds a translation. Without it they are all in this
 * one, so that a hot reload brings the story and its translations at once.
 */
export function storyModule(
  { entry, files, languages, lineIds }: Gathered,
  { language, limits, locale, id }: AnselmeOptions,
  chunkFor?: (translation: SessionTranslation) => string,
): string {
  const plain: Omit<Content, "files" | "translations"> = {
    source: entry.name,
    settings: { language, limits, locale, lineIds, id },
    languages: languages.map(({ translation: _, ...language }) => language),
  };
  const translations = languages.flatMap(({ locale, translation: file }) => {
    if (file === undefined) return [];
    const translation = { code: file.text, source: file.name, locale };
    const read = chunkFor
      ? `() => import(${json(chunkFor(translation))})`
      : `async () => ({ default: ${json(translation)} })`;
    return `[${json(locale)}, ${read}]`;
  });
  return `import { ImportedStory } from ${ownModule("web/imported_story")};
import { PackedFiles } from ${ownModule("core/files/spelling")};

export const content = {
  ...${json(plain)},
  files: new PackedFiles(${json([entry, ...files].map(({ name, text }) => [name, text]))}),
  translations: new Map([${translations.join(", ")}]),
};
const story = import.meta.hot?.data.story ?? new ImportedStory(content);
export default story;

if (import.meta.hot) {
  import.meta.hot.data.story = story;
  // There is no next module while the story has an error: the game goes on as it is.
  import.meta.hot.accept(async (next) => {
    if (next && !await ImportedStory.update(story, next.content)) import.meta.hot.invalidate();
  });
}
`;
}
