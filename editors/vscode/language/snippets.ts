/** The snippets, in the form that VS Code reads. */
import { SNIPPET_ROWS } from "../../../core/tools/editor/snippets.ts";

export const SNIPPETS: object = Object.fromEntries(
  SNIPPET_ROWS.map(([prefix, description, ...body]) => [prefix, { prefix, description, body }]),
);
