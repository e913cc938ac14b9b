/** `anselme graph`: draws a story as DOT, Mermaid or SVG. */
import { extname } from "node:path";
import type { StoryGraph } from "../../mod.ts";
import type { Exploration } from "../explore/search.ts";
import { budgetOptions, DEFAULT_SEED, watchExploration } from "../explore/progress.ts";
import {
  counted,
  type Diagram,
  diagramOf,
  graphOf,
  MERMAID_LIMITS,
  percent,
  sceneGraphOf,
  toDot,
  toMermaid,
} from "../../core/tools/mod.ts";
import { defineCommand } from "../frame/command.ts";
import { Exit, type ExitCode, UsageError } from "../io/exit.ts";
import {
  commonOptions,
  oneOfOption,
  playingOptions,
  switchOption,
  textOption,
} from "../frame/options.ts";
import { printDiagnostic, printNote } from "../io/report.ts";
import { writeOut } from "../io/streams.ts";
import { openLocated, STORY_ARGUMENT } from "../story/locate.ts";
import { Output } from "../story/output.ts";
import { GRAPH } from "../story/output_kinds.ts";
import { inputsOf, reach } from "../story/reach.ts";
import type { Story } from "../story/story.ts";

const FORMATS = ["dot", "mermaid", "svg"] as const;
type Format = typeof FORMATS[number];

const EXTENSIONS: Readonly<Record<string, Format>> = {
  ".dot": "dot",
  ".gv": "dot",
  ".mmd": "mermaid",
  ".mermaid": "mermaid",
  ".svg": "svg",
};

export const command = defineCommand({
  summary: "draw a story's scripts, checkpoints and options, and what leads where",
  arguments: STORY_ARGUMENT,
  options: {
    output: textOption("-o, --output <file>", "write to this file: .svg, .dot or .mmd"),
    format: oneOfOption(
      "--format <name>",
      "dot, mermaid or svg (default: by the file's extension, or dot)",
      FORMATS,
    ),
    force: commonOptions.force,
    scenes: switchOption("--scenes", "draw only the scenes, and the moves between them"),
    coverage: switchOption("--coverage", "explore the story, and mark what was not reached"),
    ...budgetOptions,
    ...playingOptions,
  },
  examples: [
    "anselme graph story.ans -o story.svg",
    "anselme graph story.ans --scenes -o map.svg",
    "anselme graph story.ans --coverage -o story.svg",
    "anselme graph story.ans --format mermaid",
  ],
  async run([file], options): Promise<ExitCode> {
    const path = options.output === "-" ? undefined : options.output;
    const format = options.format ?? formatOf(path);
    const story = await openLocated(file, { ...options, seed: options.seed ?? DEFAULT_SEED });
    const guarding = { force: options.force, inputs: () => inputsOf(story) };
    const output = path === undefined ? undefined : new Output(path, GRAPH, guarding);
    const graph = readGraph(story, options.scenes ? sceneGraphOf : graphOf);
    if (options.scenes && graph.nodes.length === 1) {
      throw new UsageError("This story has no scenes.", "leave out `--scenes` to draw all of it");
    }
    const exploration = options.coverage ? await watchExploration(story, options) : undefined;
    if (exploration?.stop === "interrupted") return Exit.interrupted;
    if (exploration?.findings.length) {
      const errors = counted(exploration.findings.length, "error");
      printNote(`The search met ${errors} on its way: see \`anselme explore\`.`);
    }
    const coverage = exploration && coverageCaption(exploration);
    const text = await write({ ...diagramOf(graph, exploration?.coverage), coverage }, format);
    if (output === undefined) writeOut(text);
    else output.write(text);
    return Exit.done;
  },
});

function formatOf(output: string | undefined): Format {
  const format = output === undefined ? "dot" : EXTENSIONS[extname(output).toLowerCase()];
  if (format !== undefined) return format;
  throw new UsageError(
    `The name ${output} does not say which format to write.`,
    "end it in .svg, .dot or .mmd, or add `--format`",
  );
}

function readGraph(story: Story, draw: typeof graphOf): StoryGraph {
  try {
    const files = reach(story);
    for (const warning of files.warnings) {
      printDiagnostic(story.locate({ ...warning, hint: "that file is left out of the graph" }));
    }
    const graph = draw(files);
    const nodes = graph.nodes.map((node) => ({ ...node, position: story.original(node.position) }));
    return { ...graph, nodes };
  } catch (error) {
    throw story.locateError(error);
  }
}

function coverageCaption({ coverage, exhaustive, runs }: Exploration): string {
  const share = percent(coverage.linesReached, coverage.lines.length);
  return `${share} of lines reached, ${exhaustive ? "on all paths" : `in ${counted(runs, "run")}`}`;
}

async function write(diagram: Diagram, format: Format): Promise<string> {
  if (format === "dot") return toDot(diagram);
  if (format === "svg") return (await import("../graph/svg.ts")).toSvg(diagram);
  const text = toMermaid(diagram);
  if (diagram.arrows.length > MERMAID_LIMITS.arrows || text.length > MERMAID_LIMITS.characters) {
    printNote(
      "This is more than Mermaid draws unless its `maxEdges` and `maxTextSize` are raised. " +
        "`-o story.svg` has no such limit.",
    );
  }
  return text;
}
