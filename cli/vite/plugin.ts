/** `anselme-ts/vite`: a plugin that lets a game import a story, checked and with all that it loads. */
import { relative, resolve, sep } from "node:path";
import type { Plugin, Rollup, ViteDevServer } from "vite";
import type { Diagnostic, SessionTranslation } from "../../mod.ts";
import { gatherStory } from "../compile/gather.ts";
import { isBelow } from "../story/folder.ts";
import { matcher } from "../story/include.ts";
import { describe, type Fault, faultFrom, faultOf } from "./faults.ts";
import { storyModule, translationModule } from "./module_text.ts";
import { type AnselmeOptions, gatherOptions, withProject } from "./options.ts";

export type { ImportedStory, StoryLanguage } from "../../web/imported_story.ts";
export type { AnselmeOptions };

/** With a query, such as `?raw`, the file is Vite's. */
const STORY = /^[^?\0]*\.ans$/i;

/** What the last reading of a story depended on. */
interface Inputs {
  /** Every file that was asked for, also in vain: one that appears may mend the story. */
  readonly paths: Set<string>;
  /** Whether a file is one that `include` takes. */
  readonly includes: (path: string) => boolean;
}

const slashed = (path: string): string => path.replaceAll(sep, "/");

/** With several stories, give a function from a story's absolute path to its options. */
export default function anselme(
  options: AnselmeOptions | ((path: string) => AnselmeOptions) = {},
): Plugin {
  /** By the ID of the story's module. */
  const inputs = new Map<string, Inputs>();
  /** The text of each translation's module in a build, by its ID. */
  const chunks = new Map<string, string>();
  let server: ViteDevServer | undefined;

  /** `path` is an input of the story whose root is `root`. */
  function watch(context: Rollup.PluginContext, path: string, root: string): void {
    // The dev server would take such a file for an import, and fail on one that is missing.
    if (server === undefined) return context.addWatchFile(path);
    // Its watcher misses new files in a folder where it was given a single one.
    const watched = isBelow(root, path) ? resolve(root) : path;
    if (!isBelow(server.config.root, watched)) server.watcher.add(watched);
  }

  function chunkFor(story: string, translation: SessionTranslation): string {
    // It shows in the chunk's name and comments, so it holds no path.
    const id = `\0anselme/${[...inputs.keys()].indexOf(story)}/${translation.locale}`;
    chunks.set(id, translationModule(translation));
    return id;
  }

  async function read(context: Rollup.PluginContext, id: string): Promise<string | Fault> {
    // Messages name files from the current folder, as those of the commands do.
    const entry = relative(".", id);
    const given = (typeof options === "function" ? options(id) : options) ?? {};
    const own = gatherOptions(entry, given);
    const { root = "." } = own;
    const paths = new Set<string>();
    const onRead = (path: string): void => {
      if (paths.size < paths.add(slashed(path)).size) watch(context, path, root);
    };
    // Mending a faulty project must reload the story too.
    inputs.set(id, { paths, includes: () => false });
    const gathering = await withProject(entry, { ...own, onRead });
    const matchers = (gathering.include ?? []).map((pattern) => matcher(pattern, root));
    const includes = (path: string): boolean =>
      matchers.some((matches) => matches(relative(root, path)));
    inputs.set(id, { paths, includes });
    const faults: Diagnostic[] = [];
    const gathered = await gatherStory(entry, gathering, (diagnostic) => {
      if (diagnostic.severity === "error" || given.strict) faults.push(diagnostic);
      else context.warn(describe(diagnostic));
    });
    if (gathered === undefined || faults.length > 0) return faultOf(faults);
    const settings = { ...given, locale: gathering.locale, id: gathering.id };
    return storyModule(gathered, settings, server ? undefined : (each) => chunkFor(id, each));
  }

  async function moduleFor(
    context: Rollup.PluginContext,
    id: string,
  ): Promise<Rollup.SourceDescription> {
    const code = await read(context, id).catch(faultFrom);
    // The plugin's own call stack says nothing about a story.
    if (typeof code !== "string") return context.error({ ...code, stack: "" });
    return { code, map: { mappings: "" }, moduleType: "js" };
  }

  return {
    name: "anselme",
    enforce: "pre",

    configureServer(started): void {
      server = started;
    },

    resolveId: (id) => chunks.has(id) ? id : null,

    // A build must not read the file itself: it refuses any that is not in UTF-8.
    load(id) {
      return server === undefined && STORY.test(id) ? moduleFor(this, id) : chunks.get(id);
    },

    // The dev server must, since that is where it refuses files that it may not serve.
    transform(_, id) {
      return server !== undefined && STORY.test(id) ? moduleFor(this, id) : null;
    },

    async hotUpdate({ type, file, modules, read }) {
      const { moduleGraph, hot } = this.environment;
      const stories = [...inputs]
        .filter(([, { paths, includes }]) => paths.has(file) || includes(file))
        .flatMap(([id]) => moduleGraph.getModuleById(id) ?? []);
      if (stories.length === 0) return;
      // This waits for an editor that empties a file before it writes it.
      if (type !== "delete") await Promise.resolve(read()).catch(() => {});
      // Vite sends no update for a module that has been broken from the start.
      if (stories.some((story) => story.isSelfAccepting === undefined)) {
        hot.send({ type: "full-reload" });
      }
      return [...new Set([...modules, ...stories])];
    },
  };
}
