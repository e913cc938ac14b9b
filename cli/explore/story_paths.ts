import type { Story } from "../story/story.ts";

/** The path from the current folder of one of a story's files; `.` gives the story's root. */
export function pathOf(story: Story, name: string): string {
  const place = { file: name, line: 0, column: 0 };
  return story.locate({ ...place, severity: "error", code: "", message: "", stack: [] }).file;
}
