/** The methods of the Lua implementation's server, whose parameters and results are arrays. */
import type { Language, Limits, Program, RawValue, State } from "../../mod.ts";
import type { Branch } from "./branch.ts";
import { ownSave } from "./lua_saves.ts";
import { invalid, NUMBER, type Params, TEXT, TEXT_OR_NUMBER } from "./params.ts";
import type { Reply } from "./rpc.ts";
import { returned, toProtocol } from "./values.ts";

/** What methods need beyond their own branch. */
export interface World {
  readonly options: { readonly limits: Limits };
  loadLibrary(language: Language): void;
  /** Gives the id, which is a fresh one unless `id` is given. */
  add(state: State, id: string | number | undefined): string | number;
  remove(id: unknown): void;
  branchOf(state: State): Branch;
  readProgram(path: string): Program;
}

export interface Request {
  readonly world: World;
  readonly id: unknown;
  readonly branch: Branch;
  readonly params: Params;
  readonly reply: Reply;
}

/** Gives the result, or nothing if it will call `reply` later. */
type Method = (request: Request) => unknown[] | undefined;

/** A method whose result is empty. */
function action(act: (request: Request) => void): Method {
  return (request) => {
    act(request);
    return [];
  };
}

function define(where: "define" | "defineLocal"): Method {
  return action(({ branch, params }) => {
    if (params.json(2) !== undefined) {
      throw new Error("This server runs no `func_code`: define the function with `define_rpc`.");
    }
    branch.state[where](params.text(0, "name"), params.value(1));
  });
}

function defineRpc(where: "define" | "defineLocal"): Method {
  return action(({ world, branch, params }) => {
    // Converting it refuses an id that is nested too deep to be sent back.
    if (params.value(2) === undefined) throw invalid("`func_id` is missing.");
    const id = params.json(2);
    function call(this: State, ...args: RawValue[]): unknown {
      return world.branchOf(this).call([id, ...args.map(toProtocol)]);
    }
    branch.state[where](params.text(0, "name"), params.text(1, "parameters"), call, { raw: true });
  });
}

function evaluate(where: "eval" | "evalLocal"): Method {
  return ({ branch, params }) => {
    const options = { ...params.runOptions, raw: true };
    return returned(branch.state[where](params.text(0, "code"), options) as RawValue);
  };
}

function idle(branch: Branch): State {
  if (!branch.isActive) return branch.state;
  throw new Error("A script is active on this branch: step it to its end, or interrupt it.");
}

export const METHODS: ReadonlyMap<string, Method> = new Map(Object.entries<Method>({
  load_stdlib: action(({ world, params }) => {
    const language = params.optional(0, "language", TEXT) ?? "enUS";
    if (language !== "enUS" && language !== "frFR") {
      throw new Error('The standard library is in English, or in "frFR".');
    }
    world.loadLibrary(language);
  }),
  branch: ({ world, branch, params }) => {
    const id = params.optional(0, "new_id", TEXT_OR_NUMBER);
    return [world.add(idle(branch).branch(), id)];
  },
  merge: action(({ branch }) => branch.state.merge()),
  remove: action(({ world, id }) => world.remove(id)),
  define: define("define"),
  define_local: define("defineLocal"),
  define_rpc: defineRpc("define"),
  define_local_rpc: defineRpc("defineLocal"),
  defined: ({ branch, params }) => [branch.state.defined(params.text(0, "name"))],
  defined_local: ({ branch, params }) => [branch.state.definedLocal(params.text(0, "name"))],
  eval: evaluate("eval"),
  eval_local: evaluate("evalLocal"),
  run: action(({ branch, params }) => {
    const [code, options] = [params.text(0, "code"), params.runOptions];
    idle(branch).run(code, options);
  }),
  run_file: action(({ world, branch, params }) => {
    const [path, tags] = [params.text(0, "path"), params.tags(1)];
    idle(branch).run(world.readProgram(path), { tags });
  }),
  step: ({ branch, reply }) => branch.step(reply),
  choose: action(({ branch, params }) => branch.choose(params.optional(0, "number", NUMBER))),
  interrupt: action(({ branch, params }) => {
    branch.state.interrupt(params.optional(0, "code", TEXT), params.runOptions);
    branch.noteInterrupt();
  }),
  active: ({ branch }) => [branch.isActive],
  state: ({ branch }) => [branch.status],
  save: ({ branch }) => [branch.state.save()],
  load: action(({ world, branch: { state }, params }) =>
    state.load(ownSave(params.text(0, "save"), world.options.limits, state))
  ),
}));
