import assert from "node:assert/strict";
import { Catalog, parse, translationTemplate } from "../../../../mod.ts";
import { catalogOf, findings, playWith } from "./support.ts";

/** Also checks that updating again changes nothing. */
function update(story, old) {
  const updated = catalogOf(story).template(parse(old));
  assert.equal(catalogOf(story).template(parse(updated)), updated);
  return updated;
}

const statusOf = (story, text) => findings(catalogOf(story).status(parse(text, "fr"), "fr"));

Deno.test("a new template is the language's own, file after file", () => {
  const files = { "b.ans": '| a\n%"a"\n%"a"', "empty.ans": "" };
  const story = ':$f(x) | a "b" {x.y}\n*| c\n*| c\n||\nload("empty.ans")\nload("b.ans")';
  assert.equal(
    catalogOf(story, files).template(),
    `${translationTemplate(story, "story.ans")}\n${translationTemplate(files["b.ans"], "b.ans")}`,
  );
});

Deno.test("an update keeps comments, blocks and code, and moves positions", () => {
  const old = `// By Noor
"file":"story.ans" #
  // formal
  /* story.ans:1:1 */
  | Hello | -> | Bonjour | // see http:\\x
  /* story.ans:2:1 */
  | A long speech | ->
    | Un
    |{"deux
  trois"}
  | Gone for good | -> | Parti */ |
  | The door is shut. | -> | La porte est fermée. |
:@$shout(x) "{x} !"
if(true)
  | Hey | -> | {shout("Hé")} |
// The end
`;
  const story = "| New\n| The door is shut!\n| A long speech\n| Hello\n| Hey";
  const updated = update(story, old);
  assert.equal(
    updated,
    `// By Noor
:@$shout(x) "{x} !"

if(true)
  | Hey | -> | {shout("Hé")} |

"file":"story.ans" #
	/* story.ans:1:1 */
	| New | -> | New |

	"file":"story.ans", "review":"was: The door is shut." #
		/* story.ans:2:1 */
		| The door is shut! | -> | La porte est fermée. |

	/* story.ans:3:1 */
	| A long speech | ->
	  | Un
	  |{"deux
  trois"}

	// formal
	/* story.ans:4:1 */
	| Hello | -> | Bonjour | // see http:\\x

"obsolete":"no longer in the story" #
	"file":"story.ans" #
		| Gone for good | -> | Parti */ |

// The end
`,
  );
  const lines = ["New", "The door is shut!", "Un", "deux\n  trois", "Bonjour", "Hé !"];
  assert.deepEqual(playWith(story, updated), lines);
  const reviewed = updated.replace(/, "review":".*"/, "");
  assert.equal(playWith(story, reviewed)[1], "La porte est fermée.");
  assert.deepEqual(playWith("| Gone for good", update("| Gone for good", updated)), ["Parti */"]);
});

Deno.test("repeated lines are aimed at their new places", () => {
  const [turn, agree] = ["| Which way?\n| Right\n| Walk\n", "| We agree?\n| Right\n| Shake\n"];
  const old = catalogOf(turn + agree).template()
    .replace("-> | Right |", "-> | Droite |").replace("-> | Right |", "-> | Oui |");
  const story = `\n${agree}${turn}`;
  assert.equal(statusOf(story, old).filter((found) => found.includes("stale")).length, 2);
  const lines = playWith(story, update(story, old));
  assert.deepEqual([lines[1], lines[4]], ["Oui", "Droite"]);
});

Deno.test("a general translation and its exception both survive", () => {
  const story = "| a\n| a\n| a";
  const old = '| a | -> | general |\n"source":"story.ans:2:1" #\n\t| a | -> | special |';
  assert.deepEqual(playWith(story, update(story, old)), ["general", "special", "general"]);
  assert.deepEqual(statusOf(story, old), []);
});

Deno.test("an entry that was written twice keeps the one in force", () => {
  const updated = update("| a", "| a | -> | first |\n| a | -> | second |");
  assert.deepEqual(playWith("| a", updated), ["second"]);
  assert.match(updated, /first/);
});

Deno.test("comments survive wherever they stand", () => {
  const old = `"file":"story.ans" # // one
	/* two
	three */ | a | -> | A | /* four
	five */
		/* six, as at story.ans:9:1 */
	"source":/* seven */"story.ans:2:1" #
		| b | /* eight */ -> /* nine */ | B
	| c | -> | c | // ten
	| d | -> ("D" // eleven
	)
	| e | -> "E"
		// twelve
`;
  const updated = update("| a\n| b\n| d\n| e", old);
  for (const word of "one two three four five six seven eight nine ten eleven twelve".split(" ")) {
    assert.ok(updated.includes(word), word);
  }
  assert.deepEqual(playWith("| a\n| b", updated), ["A", "B"]);
});

Deno.test("the status of a template", () => {
  const story = ":n = 1\n| same\n| OK\n| has {n}\n| block {n}\n| helper";
  const text = `:@$mine() 1
| same | -> | same |
| OK | -> | OK | // intended
| has {n} | -> | a {nn} |
| block {n} | ->
	| un
	| {n}
| helper | -> | {mine!} | // intended`;
  assert.deepEqual(statusOf(story, text), ["fr:2 missing-translation", "fr:4 unknown-placeholder"]);
});

Deno.test("a nested comment before the arrow is kept whole", () => {
  const catalog = new Catalog([parse("| Hello", "a.ans")]);
  const written = catalog.template(parse("| Hello | /* a /* b */ c */ -> | Bonjour |\n", "fr.ans"));
  assert.ok(written.includes("/* a /* b */ c */"), written);
  assert.equal(catalog.template(parse(written, "fr.ans")), written);
});
