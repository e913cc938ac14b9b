export { type HelpEntry, type HelpTopic, Inspector, type WorkspaceVariable } from "./inspector.ts";
