export { type GraphEdge, type GraphNode, type StoryGraph, storyGraph } from "./graph.ts";
export { type FileOutline, outline, type OutlineLine, type OutlineOption } from "./outline.ts";
