/** The wording of what cannot be carried over from Anselme 1 exactly. */
import type { Problem } from "../../../diagnostics/diagnostic.ts";

function inexact(message: string, hint?: string): Problem {
  return { code: "not-converted", message, hint };
}

export const gameFunction = (name: string): Problem => ({
  code: "game-function",
  message: `The story does not define \`${name}\`, so it is taken for a function of the game.`,
  hint: "define it in the game, and name a script that stands in for it with `--host`",
});

export const CUT_LINE = inexact(
  "This calls a function that flushes or offers an option, which cut the line in two in Anselme 1. " +
    "Now the line stays whole.",
  "call the function on a line of its own",
);

export const WRITING_SUBTEXT = inexact(
  "The condition or tag of this subtext calls a function that writes. Its lines now become part of this line.",
  "call the function on a line of its own",
);

export const WRITING_CONDITION = inexact(
  "This part of an option calls a function that writes. Its lines are now sent even if the option is hidden.",
  "call the function on a line of its own",
);

export const PAIR_ARGUMENT = inexact(
  "If this value is a pair, Anselme 1 took it for a named argument. Now it is passed by position.",
);

export const ALIAS_CALL = inexact(
  "`alias(…)` adds a name while the story runs, which Anselme 2 cannot. It now does nothing.",
);

export const COMPUTED_NAME = inexact(
  "Which function or checkpoint this string names is only known when the story runs. It is now an error.",
  "write the name itself between the quotes",
);

export const AMBIGUOUS = inexact(
  "Two functions of this name and these parameters are in reach, so this call was an error, and stays one.",
  "rename one of them",
);

export const COLLECTING = inexact(
  "A function with `...` is called among overloads or through a reference, where its arguments are no longer collected.",
  "pass them as a list",
);

export const LOCAL_REFERENCE = inexact(
  "This refers to something inside a function with parameters. It can still be called or read, " +
    "but not shown, compared, saved or given members.",
);

export const LOCAL_CHECKPOINT = inexact(
  "This counter was fresh at each call of the function with parameters around it. " +
    "It is now reset at each call, so calls within calls share it.",
);

export const EAGER_DEFAULT = inexact(
  "This default was worked out when it was first read. Now that happens at the start of the call.",
);

export const INNER_NAME = inexact(
  "This constraint or default names something inside its own function, which is out of its reach now. The call is an error.",
  "move the test or the default into the function's body",
);

export const BUFFER_IN_STRING = inexact(
  "If this value is a `%[…]`, Anselme 1 wrote its text here. Now it is put in the string, as code.",
);

export const SKIPPED_OPTION = inexact(
  "A resume at a checkpoint inside an option can skip this line. What its words or conditions change may now happen even so.",
);

export const CAUGHT_UP_RESULT = inexact(
  "Resuming at a checkpoint under `@` skips the returned value, which is now an error.",
);

export const NIL_MEMBER = inexact(
  "If this value is nil and goes to an object, the member now has the value of its class again.",
);

export const MORE_TAGS = inexact(
  "A comma ends the tag or condition of a line, so what follows it had no effect. It is left out.",
  "for several tags, put a `#` before each",
);

export const swallowedLine = (sign: string): Problem =>
  inexact(
    `The \`${sign}\` here takes the whole line as its left side, so the line was never shown. It is left out.`,
    "put the condition in brackets",
  );

export const earlyLine = (sign: string): Problem =>
  inexact(
    `The \`${sign}\` here takes the whole line as its left side, and never kept it from being shown. It is left out.`,
    "put the condition in brackets",
  );

export const fixedOperator = (name: string): Problem =>
  inexact(`The operator \`${name}\` cannot be overloaded here, so this function is never used.`);

export const injected = (file: string): Problem => ({
  code: "injected-lines",
  message: `The lines of ${file} are now written out wherever they were injected.`,
  hint: "to change them in one place, move them into a function",
});

export const NEVER_RUN = inexact(
  "Only the definitions of the global directory count, so this line never ran. It is left out.",
);

export const NO_START: Problem = {
  code: "no-start",
  message: "The game has no `start expression`, so the converted story only defines its files.",
  hint: "add the call that starts it to the end of its first file",
};
