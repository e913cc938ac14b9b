/** A small project for the tests of the language server. */
export const GAME = {
  "anselme.json": `{ "entry": "main.ans", "host": "host.ans", "translations": ["fr.po"] }`,
  "host.ans": `:@$shake screen(force::is number)\n\t()\n`,
  "fr.po": `msgid "{gold coins} left."\nmsgstr "Il en reste {gold coins}."\n`,
  "art/quay.png": "",
  "art/gulls.ogg": "",
  "main.ans": `load("std:all")
cast("Old Mara")
// What the player can spend.
:@gold coins = 3
// Takes the fare.
:@$pay(price, tip=0)
	gold coins -= price + tip
include("places/quay.ans")
include("places/inn.ans")
start("the quay")
`,
  "places/quay.ans": `scene("the quay")
	| Old Mara: 🐐 {gold coins} left.
	once(| Haggle. |, "haggle")
		pay(1, tip=1)
		go to("inn")
	*| Leave.
		go to("inn")
`,
  "places/inn.ans": `scene("inn")
	mood: "warm" #
		| A fire.
	if(seen("haggle") & visits("the quay") > 0)
		shake screen(2)
`,
};

/** The file with the cursor put in, where `marked` shows it. */
export const marking = (name, marked, files = GAME) =>
  files[name].replace(marked.replace("‸", ""), () => marked);

export const withCrlf = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")]),
  );
