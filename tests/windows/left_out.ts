/** Loaded before each file of `npm run test:windows`: marks as ignored the tests that Wine cannot run. */
import { BUN_STARTS } from "./support.ts";

/** Each reason, and how the names of its tests begin. */
const LEFT_OUT = {
  "Wine's console takes escape sequences for text": [
    "choices are made with the arrows or a number",
    "a menu taller than the terminal scrolls",
    "the save key picks a file of its own",
    "lines wrap at words",
    "it follows saves by rename",
    "play edits a line",
    "a pasted script plays",
    "play wraps anew",
    "watch wraps anew",
    "a long line of wide characters",
    "the screens of the page on playing",
    "the README shows that same story and those screens",
  ],
  "Wine does not pass on Ctrl-C and signals as Windows or Unix would": [
    "--save resumes after Ctrl-C",
    "a save redraws the same place",
    "without a terminal it reruns",
    "Ctrl-C ",
    "Ctrl-Z ",
  ],
  "Wine loses an Enter that comes before the first read": [
    "`run` in a terminal reads a typed answer",
  ],
  "Wine shows Unix links and named pipes as plain files": [
    "`load` reads only below the root, links resolved",
    "with --root, `load` looks beside the file and then from the root",
    "`load` does not wait on a named pipe",
    "another spelling does not lead out of the root through a link",
    "no file comes from outside the root",
    "project: a file that is missing, or outside it",
  ],
  "It needs Unix's shell, programs, limits or file names": [
    "the printed command reproduces the error in a shell",
    "explore finds the answers that a story looks for",
    "Neovim, set up as the manual says",
    "a disk that takes no more",
    "check warns of names that another system cannot hold",
  ],
  "It expects a program without `.exe`": [
    "a computed path in another spelling is found once compiled",
    "an executable marks a disabled option",
    "compile explains wrong usage",
    "a file of the right format that someone else made",
    "the refusal comes before the story is checked",
    "the binary alone makes an executable",
    "an executable opens the first release's data folder",
  ],
  "Bun does not start in this Wine": BUN_STARTS ? [] : ["an executable replaces an earlier one"],
};

const declare = Deno.test;

Deno.test = (first, ...rest) => {
  const name = first.name ?? first;
  const [reason] = Object.entries(LEFT_OUT)
    .find(([, starts]) => starts.some((start) => name.startsWith(start))) ?? [];
  if (reason) declare(`${name} [${reason}]`, { ignore: true }, () => {});
  else declare(first, ...rest);
};
