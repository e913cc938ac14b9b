export { type ReachedFiles, reachedFiles } from "./story_files.ts";
