/** Random stories of Anselme 1, which mix flushes, options, conditions, tags, calls and checkpoints. */
import { seededRandom } from "../../../../../core/vm/random.ts";

export function randomStory(seed, dialect) {
  const random = seededRandom(seed);
  const below = (n) => random(1, n) - 1;
  const pick = (...items) => items[below(items.length)];
  const [FUNCTION, CHECKPOINT] = dialect === 25 ? [":$", ":!"] : ["$", "§"];
  const routines = Array.from({ length: 1 + below(4) }, (_, index) => ({
    name: ["shop", "len of day", "show", "f"][index],
    isScoped: below(4) === 0,
    checkpoints: [],
  }));
  let count = 0;

  /** Calls go only to later functions, except from options, so that most stories end. */
  function call(at) {
    const routine = pick(...at.isInOption ? routines : routines.slice(at.index + 1));
    if (!routine) return "n";
    if (routine.isScoped) return `${routine.name}(${number(at, 0)})`;
    const path = pick(routine.name, routine.name, ...routine.checkpoints);
    return pick(path, path, `${path}()`);
  }

  function counter() {
    const routine = pick(...routines.filter(({ isScoped }) => !isScoped));
    if (!routine) return "1";
    const path = pick(routine.name, ...routine.checkpoints);
    return `${path}.${path === routine.name ? "👁️" : pick("👁️", "🏁")}`;
  }

  function number(at, depth = 1) {
    const simple = [() => `${below(3)}`, () => "n", () => "value", () => "late", counter];
    if (at.isScoped) simple.push(() => "p", () => "own");
    const inner = () => number(at, depth - 1);
    return pick(
      ...simple,
      ...depth <= 0 ? [] : [
        () => `(${inner()} ${pick("+", "-", "<", ">=", "==", "!=")} ${inner()})`,
        () => `(${any(at, depth - 1)} ${pick("&", "|")} ${any(at, depth - 1)})`,
        () => `!${any(at, 0)}`,
        () => "(n += 1)",
        () => "bag!len",
      ],
    )();
  }

  function any(at, depth = 1) {
    return pick(
      () => number(at, depth),
      () => number(at, depth),
      () => pick("name", "maybe", '""', "()"),
      () => call(at),
      () => depth > 0 ? `(${any(at, 0)} ~ ${number(at, 0)})` : "n",
    )();
  }

  const tag = (at) => `${pick("a", "b")}=${pick(number(at, 0), '"x"')}`;

  function words(at) {
    const piece = pick(
      ...Array(6).fill(() => ""),
      () => ` {${number(at)}}`,
      () => ` {${any(at)}} .`,
      () => ` [s ~ ${any(at)}] .`,
      () => ` [s # ${tag(at)}] .`,
    )();
    const decorator = () => pick("", "", "", ` ~ ${any(at)}`, ` # ${tag(at)}`);
    return `w${count++}${piece}${decorator()}${below(3) ? "" : decorator()}`;
  }

  function block(at, depth) {
    const lines = [];
    const under = (
      head,
      inner = at,
    ) => [head, ...depth > 0 ? block(inner, depth - 1).map((line) => line && `\t${line}`) : []];
    const checkpoint = () => {
      if (at.isScoped) return [words(at)];
      const name = `c${count++}`;
      const inner = { ...at, path: `${at.path}.${name}` };
      routines[at.index]?.checkpoints.push(inner.path);
      return below(2) ? under(`${CHECKPOINT} ${name}`, inner) : [`${CHECKPOINT} ${name}`];
    };
    const option = () => under(`> ${words(at)}`, { ...at, isInOption: true });
    for (let left = 1 + below(5); left > 0; left--) {
      if (below(4) === 0) lines.push("");
      lines.push(
        ...pick(
          ...Array(3).fill(() => [words(at)]),
          option,
          () => [...option(), ...option()],
          () => under(`~ ${any(at)}`),
          () => under(pick("~~", `~~ ${any(at)}`)),
          () => under(`~? (n += 1) % 3`),
          () => under(`# ${tag(at)}`),
          () => [`~ ${call(at)}`],
          () => [`~ ${pick(call(at), `${call(at)} # ${tag(at)}`, `${call(at)} ~ ${number(at)}`)}`],
          () => [
            `~ ${
              pick(`value := ${number(at)}`, `maybe := ${any(at)}`, `bag!insert(${number(at)})`)
            }`,
          ],
          () => [below(2) ? `@${pick("", any(at), call(at))}` : "(A note."],
          checkpoint,
          () => {
            const open = routines.slice(at.index + 1).filter(({ isScoped }) => !isScoped);
            if (open.length === 0) return [words(at)];
            const reference = () => `&${pick(...open).name}`;
            return pick(
              [`~ ${pick("next", "cycle")}(${reference()}, ${reference()})`],
              at.index < 0 ? [`~ held := ${reference()}`, "~ held"] : [words(at)],
            );
          },
        )(),
      );
    }
    return lines;
  }

  // The last function comes first, so that its checkpoints can be named by those before it.
  const functions = routines.map((_, index) => routines.length - 1 - index).map((index) => {
    const { name, isScoped } = routines[index];
    const body = [
      ...isScoped ? [":own = p + 1"] : [],
      ...block({ index, isScoped, path: name }, 2),
    ];
    return [
      `${FUNCTION} ${name}${isScoped ? "(p)" : ""}`,
      ...body.map((line) => line && `\t${line}`),
    ];
  });
  const variables = [
    ":n = 0",
    ":value = 1",
    ':name = "Ann"',
    ":late = n + 1",
    ":bag = []",
    ":held = ()",
  ];
  variables.push(pick(":maybe = 0", dialect === 25 ? ":@maybe = 2" : ":maybe = 2"));
  const top = { index: -1, path: "story" };
  const main = [...block(top, 2), `~ ${call(top)}`, ...block(top, 1), `~ ${call(top)}`];
  const parts = pick([variables, ...functions, main], [main, ...functions, variables]);
  return parts.flat().join("\n").replace(/\n\n+/g, "\n\n");
}
