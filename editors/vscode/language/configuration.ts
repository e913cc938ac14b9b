/** How the editor treats comments, brackets and the Enter key. */
import { LEAVES_BLOCK, OPENS_BLOCK } from "../../../core/tools/editor/indentation.ts";

const BRACKETS = [["(", ")"], ["[", "]"], ["{", "}"]];

/**
 * It has no `indentationRules`: with those, VS Code indents pasted and moved lines anew, which
 * would change what a story means.
 */
export const CONFIGURATION: object = {
  comments: { lineComment: "//", blockComment: ["/*", "*/"] },
  brackets: BRACKETS,
  autoClosingPairs: [
    ...BRACKETS.map(([open, close]) => ({ open, close })),
    { open: '"', close: '"', notIn: ["string", "comment"] },
  ],
  surroundingPairs: [...BRACKETS, ['"', '"'], ["*", "*"]],
  folding: { offSide: true },
  onEnterRules: [
    { beforeText: OPENS_BLOCK, afterText: "^\\s*$", action: { indent: "indent" } },
    { beforeText: LEAVES_BLOCK, afterText: "^\\s*$", action: { indent: "outdent" } },
  ],
};
