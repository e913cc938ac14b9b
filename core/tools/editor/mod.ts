/** What the language server uses. It is apart from `../mod.ts`, which every command loads. */
export { loadCandidates } from "../../files/paths.ts";
export type { Cursor, Definition, Location, Name, StoryIndex } from "../check/index/story_index.ts";
export { complete, type Work } from "../work.ts";
export { CheckedStory, type StoryInput, updatedFaults } from "./checked_story.ts";
export { completionsAt, type Offer } from "./completion.ts";
export { fixesFor } from "./fixes.ts";
export { type Help, helpFor, summaryOf } from "./help.ts";
export { Lookout } from "./lookout.ts";
export { Change, type Edit, Page, type Range } from "./page.ts";
export { type Colour, colours } from "./colours.ts";
export { changeOfMeaning, editsFor, faultOfName, obstacleText } from "./rename.ts";
export { foldsOf, type Heading, headingsOf, isHeading } from "./shape.ts";
export { signaturesAt } from "./signatures.ts";
export { LEAVES_BLOCK, OPENS_BLOCK } from "./indentation.ts";
export { SNIPPET_ROWS } from "./snippets.ts";
export { type ShownVariable, variablesOf } from "./variables.ts";
export { type SpeakerCount, wordCounts } from "./word_counts.ts";
