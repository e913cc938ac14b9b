/** The methods whose parameters go by name, and whose values are plain JSON. */
import { type Session, type State, version, versions } from "../../mod.ts";
import { jsonDiagnostic, jsonLine } from "../player/output.ts";
import type { Branch } from "./branch.ts";
import type { Calls } from "./calls.ts";
import { ownSave } from "./lua_saves.ts";
import {
  ANY,
  ARRAY,
  ensureEither,
  ensureOnlyWith,
  FINITE,
  FLAG,
  type Given,
  NAME,
  named,
  optional,
  shallow,
  type Shape,
  wholeFrom,
} from "./named_params.ts";
import type { Observers } from "./observers.ts";
import { invalid, OBJECT, quoted, TEXT, TEXT_OR_NUMBER } from "./params.ts";
import type { Reply } from "./rpc.ts";
import { ServedSession } from "./served_session.ts";
import { LOCALE, PLAN, planFor, type ServerOptions, translationOf } from "./session_plan.ts";

/** What these methods need of the server. */
export interface Host {
  readonly options: ServerOptions;
  readonly calls: Calls;
  readonly observers: Observers;
  readonly sessions: Map<string, ServedSession>;
  branchNamed(id: string | number): Branch;
}

export interface NamedMethod {
  readonly shape: Shape;
  /** Gives the result, or nothing if it will call `reply` later. */
  run(host: Host, params: unknown, reply: Reply): unknown;
}

function method<S extends Shape>(
  shape: S,
  run: (given: Given<S>, host: Host, reply: Reply) => unknown,
): NamedMethod {
  return { shape, run: (host, params, reply) => run(named(params ?? {}, shape), host, reply) };
}

function sessionNamed({ sessions }: Host, name: string): ServedSession {
  const served = sessions.get(name);
  if (!served) throw new Error(`There is no session ${quoted(name)}.`);
  served.ensureAtRest();
  return served;
}

function onSession<S extends Shape>(
  shape: S,
  run: (served: ServedSession, given: Given<S>, host: Host, reply: Reply) => unknown,
): NamedMethod {
  return method(
    { session: NAME, ...shape },
    (given, host, reply) => run(sessionNamed(host, given.session as string), given, host, reply),
  );
}

const TRACK = { conversation: optional(NAME) };
const OWNER = { session: optional(NAME), branch: optional(TEXT_OR_NUMBER) };
const VARIABLE = { ...OWNER, name: TEXT, persistent: optional(FLAG) };

/** The session or the branch that a request is about. */
function ownerOf(given: Given<typeof OWNER>, host: Host): ServedSession | Branch {
  ensureEither(given, "session", "branch");
  return given.session === undefined
    ? host.branchNamed(given.branch!)
    : sessionNamed(host, given.session);
}

const variablesOf = (owner: ServedSession | Branch): Session | State =>
  owner instanceof ServedSession ? owner.session : owner.state;

const stateOf = (owner: ServedSession | Branch): State =>
  owner instanceof ServedSession ? owner.session.state : owner.state;

/** While the client answers `session.migrate`, it reads the save and writes to what is made of it. */
function accessFor(given: Given<typeof VARIABLE>, host: Host): {
  get(name: string, options: { persistent?: boolean }): unknown;
  set(name: string, value: unknown, options: { persistent?: boolean }): void;
} {
  ensureEither(given, "session", "branch");
  const migration = host.sessions.get(given.session ?? "")?.migration;
  if (!migration) return variablesOf(ownerOf(given, host));
  if (given.persistent) throw invalid("`persistent` cannot be used during `session.migrate`.");
  return migration;
}

export const NAMED_METHODS: ReadonlyMap<string, NamedMethod> = new Map(Object.entries({
  "version": method({}, () => ({ version, ...versions })),

  "session.create": method({ session: NAME, ...PLAN }, (given, { sessions, options, calls }) => {
    const { session: name } = given;
    if (sessions.has(name)) throw new Error(`There is a session ${quoted(name)} already.`);
    const plan = planFor(given, options);
    const served = new ServedSession(name, plan, calls);
    sessions.set(name, served);
    try {
      served.session.restart();
    } catch (error) {
      sessions.delete(name);
      throw error;
    }
    return { warnings: plan.warnings.map(jsonDiagnostic) };
  }),
  "session.step": onSession(
    TRACK,
    (served, { conversation }, _, reply) => served.step(conversation, reply),
  ),
  "session.choose": onSession({ ...TRACK, option: wholeFrom(1) }, (served, given) => {
    served.choose(given.conversation, given.option);
    return null;
  }),
  "session.answer": onSession({ ...TRACK, text: TEXT }, (served, given) => {
    served.answer(given.conversation, given.text);
    return null;
  }),
  "session.peek": onSession(
    { ...TRACK, code: TEXT },
    (served, { conversation, code }) => served.script(conversation).peek(code),
  ),
  "session.status": onSession({}, ({ session: { active, conversations, choices, seed } }) => (
    { active, conversations, choices, seed }
  )),
  "session.statusBar": onSession({}, ({ session }) => session.statusBar.map(jsonLine)),
  "session.music": onSession({}, ({ session }) => session.music),
  "session.history": onSession(
    {},
    ({ session }) => session.history.map((entry) => ({ ...entry, line: jsonLine(entry.line) })),
  ),
  "session.save": onSession({}, ({ session }) => session.save()),
  "session.restore": onSession(
    { save: TEXT, fallBack: optional(FLAG), replay: optional(FLAG) },
    (served, { save: given, fallBack, replay }, { options }) => {
      const save = ownSave(given, options.limits);
      const { outcome, obstacle, ...report } = served.session.restore(save, { fallBack, replay });
      served.leaveAll();
      const error = obstacle?.error && jsonDiagnostic(obstacle.error);
      return { outcome, ...report, obstacle: obstacle && { ...obstacle, error } };
    },
  ),
  "session.undo": onSession({ count: optional(wholeFrom(1)) }, (served, { count }) => {
    const isUndone = served.session.undo(count);
    if (isUndone) served.leaveAll();
    return isUndone;
  }),
  "session.restart": onSession({ seed: optional(FINITE) }, (served, { seed }) => {
    served.session.restart(seed ?? served.plan.nextSeed());
    served.leaveAll();
    return null;
  }),
  "session.translate": onSession(
    { translation: optional(NAME), locale: optional(LOCALE) },
    (served, given, { options }) => {
      ensureOnlyWith(given, "translation", "locale");
      const { translation, warnings = [] } = given.translation === undefined
        ? {}
        : translationOf(served.plan.story, options.folder, given.translation, given.locale);
      served.translate(
        translation ? { code: translation.code, locale: translation.locale } : null,
      );
      return { warnings: warnings.map(jsonDiagnostic) };
    },
  ),
  "session.close": onSession({}, (served, _, { sessions, observers }) => {
    sessions.delete(served.name);
    observers.endThoseOf(served);
    served.leaveAll();
    return null;
  }),

  "conversation.start": onSession({
    conversation: NAME,
    scene: optional(NAME),
    args: optional(ARRAY),
    code: optional(TEXT),
    source: optional(NAME),
    tags: optional(OBJECT),
  }, (served, given, { options: { limits } }) => {
    ensureEither(given, "scene", "code");
    ensureOnlyWith(given, "scene", "args");
    ensureOnlyWith(given, "code", "source", "tags");
    const { scene, args = [], code, source, tags } = given;
    const conversation = served.session.conversation(given.conversation);
    if (scene !== undefined) conversation.start(scene, ...shallow(args, limits));
    else conversation.run(code!, { source, tags: tags && shallow({ ...tags }, limits) });
    return null;
  }),
  "conversation.interrupt": onSession({ conversation: NAME }, (served, given) => {
    const conversation = served.session.conversation(given.conversation);
    const { active } = conversation;
    if (active) conversation.interrupt();
    served.leave(given.conversation);
    return active;
  }),

  "variable.get": method(
    VARIABLE,
    (given, host) =>
      accessFor(given, host).get(given.name, { persistent: given.persistent }) ?? null,
  ),
  "variable.set": method({ ...VARIABLE, value: optional(ANY) }, (given, host) => {
    const { name, value = null, persistent } = given;
    accessFor(given, host).set(name, shallow(value, host.options.limits), { persistent });
    return null;
  }),
  "variable.observe": method(VARIABLE, (given, host) => {
    const { persistent, ...subject } = given;
    const owner = ownerOf(given, host);
    return host.observers.add(
      owner,
      subject,
      (listener) => variablesOf(owner).observe(given.name, listener, { persistent }),
    );
  }),
  "variable.unobserve": method(
    { observer: wholeFrom(1) },
    ({ observer }, { observers }) => observers.end(observer),
  ),

  "data.save": method(OWNER, (given, host) => stateOf(ownerOf(given, host)).save()),
  "data.load": method({ ...OWNER, data: TEXT, replace: optional(FLAG) }, (given, host) => {
    const state = stateOf(ownerOf(given, host));
    state.load(ownSave(given.data, host.options.limits, state), { replace: given.replace });
    return null;
  }),
  "branch.merge": method(
    { branch: TEXT_OR_NUMBER },
    ({ branch }, host) => host.branchNamed(branch).state.merge(),
  ),
}));
