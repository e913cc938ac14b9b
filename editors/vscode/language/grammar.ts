/**
 * The TextMate grammar. A sign means one thing where a value is due and another after a value: `|`
 * starts prose or is "or", `:` starts a symbol or makes a pair. So a value opens a rule, which the
 * next operator ends. Prose and comments stop at the bracket around them, so the rules are written
 * out once for each kind of bracket.
 */
import {
  BLANKS,
  builtInNames,
  INFIX,
  INFIX_OR_COMPOUND,
  literal,
  NAME_END,
  NAME_START,
  OPERATOR_NAME,
  PLAIN_NAME,
  PREFIX,
} from "../../../core/tools/editor/patterns.ts";

type Captures = Record<number, Rule>;

interface Rule {
  readonly include?: string;
  readonly name?: string;
  readonly contentName?: string;
  readonly match?: string;
  readonly begin?: string;
  readonly end?: string;
  readonly captures?: Captures;
  readonly beginCaptures?: Captures;
  readonly endCaptures?: Captures;
  readonly patterns?: readonly Rule[];
}

export const SCOPE = "source.anselme";

/** Where code stands: what closes it, and whether the end of the line does. */
const CONTEXTS = {
  line: { closer: "", multiline: false },
  parentheses: { closer: ")", multiline: true },
  brackets: { closer: "]", multiline: true },
  braces: { closer: "}", multiline: true },
  interpolation: { closer: "}", multiline: false },
} as const;
type Context = keyof typeof CONTEXTS;

/** Not `$`, which would also match after an escaped line break. */
const LINE_END = "(?=\\n)";
/** The wrong bracket ends code too, so that a slip does not colour the rest of the file. */
const ANY_CLOSER = "(?=[)\\]}])";

const NAME = `(?:${PLAIN_NAME}|${OPERATOR_NAME})`;
const FLAGS = ":&?@?";
const CHECKED_NAME = `${NAME}(?:${BLANKS}::${BLANKS}${NAME})?`;
const BRACKETED_NAME = `\\(${BLANKS}${NAME}${BLANKS}(?:::(?:[^()]|\\([^()]*\\))*)?\\)`;
/** An operator's parameter, as in `:$(a::is number) + b`. */
const OPERAND = `${BLANKS}(?:${BRACKETED_NAME}|${CHECKED_NAME})${BLANKS}`;
const CALLED = `(?=${BLANKS}(?:[(\\[]|!(?!=|${BLANKS}${NAME_START})))`;

const KEYWORD = builtInNames(({ role, block }) =>
  (role ?? "pick") !== "pick" || block !== undefined
);
const LEAVING = builtInNames(({ role }) => role === "leave");
const BOOLEAN = builtInNames(({ result }) => result === "true" || result === "false");

const named = (scope: string): Rule => ({ name: `${scope}.anselme` });
const token = (scope: string, match: string): Rule => ({ ...named(scope), match });
const use = (rule: string): Rule => ({ include: `#${rule}` });

/** Gives the groups of a match their scopes or rules, in order. */
function groups(...parts: readonly (string | Rule)[]): Captures {
  return Object.fromEntries(
    parts.map((part, index) => [index + 1, typeof part === "string" ? named(part) : part]),
  );
}

const ESCAPE = token("constant.character.escape", "\\\\(?:.|\\n)");
const INNER_CODE: Rule = { patterns: [use("line")] };

function bracketed(opener: string, context: Context): Rule {
  return {
    begin: `(${literal(opener)})`,
    end: `(${literal(CONTEXTS[context].closer)})|${ANY_CLOSER}`,
    beginCaptures: groups("punctuation.section.begin"),
    endCaptures: groups("punctuation.section.end"),
    patterns: [use(context)],
  };
}

function interpolation(context: "braces" | "interpolation"): Rule {
  return {
    begin: "(\\{)",
    end: CONTEXTS[context].multiline ? "(\\})" : `(\\})|${LINE_END}`,
    captures: groups("punctuation.definition.template-expression"),
    contentName: "meta.embedded.line.anselme",
    patterns: [use(context)],
  };
}

/** After its parameters, a function's body is due. */
function withParameters(head: string, scopes: readonly string[]): Rule {
  return {
    begin: `${head}(\\()`,
    end: `(\\))(?:${BLANKS}(=)(${BLANKS}${CHECKED_NAME}))?|${ANY_CLOSER}`,
    beginCaptures: groups(...scopes, "punctuation.section.begin"),
    endCaptures: groups("punctuation.section.end", "keyword.operator", INNER_CODE),
    patterns: [use("parentheses")],
  };
}

const DEFINITION = `(${FLAGS}\\$)${BLANKS}(${NAME})`;
const DEFINITION_SCOPES = ["storage.type.function", "entity.name.function.definition"];

const SHARED: Record<string, Rule> = {
  "block-comment": {
    ...named("comment.block"),
    begin: "/\\*",
    end: "\\*/",
    patterns: [use("block-comment")],
  },
  "function": {
    patterns: [
      {
        match:
          `(${FLAGS}\\$)(${BLANKS}${PREFIX}(?!_)${OPERAND}|${OPERAND}(?:${INFIX}${OPERAND}|!))`,
        captures: groups("storage.type.function", INNER_CODE),
      },
      withParameters(`${DEFINITION}${BLANKS}`, DEFINITION_SCOPES),
      { match: DEFINITION, captures: groups(...DEFINITION_SCOPES) },
      token("storage.type.function", `${FLAGS}\\$`),
      withParameters("(\\$)", ["keyword.operator.expression.function"]),
      token("keyword.operator.expression.function", "\\$"),
    ],
  },
  "name": {
    patterns: [
      token("keyword.control", `${KEYWORD}${CALLED}`),
      token("keyword.control", `${LEAVING}${NAME_END}`),
      token("constant.language", `${BOOLEAN}${NAME_END}`),
      token("entity.name.function", `${NAME}${CALLED}`),
      token("variable.other", NAME),
    ],
  },
  "after-value": {
    patterns: [
      {
        match: `(!)${BLANKS}(?:(${KEYWORD}${NAME_END})|(${NAME}))?`,
        captures: groups("keyword.operator", "keyword.control", "entity.name.function"),
      },
      use("name"),
      token("constant.numeric", "[0-9]*\\.?[0-9]+"),
      token("keyword.operator", "_"),
      {
        ...named("string.quoted.double"),
        begin: '"',
        end: '"',
        patterns: [ESCAPE, interpolation("braces")],
      },
      bracketed("(", "parentheses"),
      bracketed("[", "brackets"),
      bracketed("{", "braces"),
    ],
  },
  // `\G` holds only where the value starts.
  "value-start": {
    patterns: [
      {
        match: `\\G(${FLAGS})(?:${BLANKS}(${NAME}))?`,
        captures: groups("storage.type.symbol", "variable.other.definition"),
      },
      { match: `\\G(${OPERATOR_NAME})`, captures: groups("variable.other") },
      token("entity.name.tag.anchor", `\\G#(?:${BLANKS}${NAME})?`),
      token("keyword.control.operator.flush", "\\G---"),
    ],
  },
};

/** The rules for a context, in which a value is due. */
function codeIn(context: Context): Rule {
  const { closer, multiline } = CONTEXTS[context];
  const stop = closer === "" ? LINE_END : `${LINE_END}|(?=${literal(closer)})`;
  const comments: Rule[] = [
    use("block-comment"),
    { ...named("comment.line"), begin: "//", end: `//|${stop}`, patterns: [use("block-comment")] },
  ];
  const prose: Rule = {
    ...named("string.unquoted.prose"),
    begin: "\\G(\\|)",
    end: `(\\|)|${stop}`,
    captures: groups("keyword.control.bar"),
    patterns: [ESCAPE, interpolation("interpolation")],
  };
  const value: Rule = {
    begin: `(?=[|"(\\[{:#_0-9]|\\.[0-9]|---|${NAME_START}|${OPERATOR_NAME})`,
    end: `(?!\\G)(?:(${INFIX_OR_COMPOUND}|[,;])|${ANY_CLOSER}${multiline ? "" : `|${LINE_END}`})`,
    endCaptures: groups("keyword.operator"),
    patterns: [...comments, prose, use("value-start"), use("after-value")],
  };
  return {
    patterns: [
      ...comments,
      use("function"),
      value,
      token("keyword.control.operator.option", `\\*(?=${BLANKS}\\|)`),
      token("keyword.operator", `${INFIX_OR_COMPOUND}|[!,;]`),
    ],
  };
}

export const GRAMMAR: object = {
  name: "Anselme",
  scopeName: SCOPE,
  patterns: [use("line")],
  repository: {
    ...SHARED,
    ...Object.fromEntries((Object.keys(CONTEXTS) as Context[]).map((key) => [key, codeIn(key)])),
  },
};
