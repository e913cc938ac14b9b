/** The small game that a new project starts as. */
import { PROJECT_FILE } from "./project_file.ts";

const MAIN = `// The story starts here. A line like this one is a note, which players never see.
load("std:all")

// After this, a line that starts with "Odile:" is said by her.
cast("Odile", color: "teal")
// After this, *stars* make italics.
markup!

// Name each file of the story here.
include("state.ans")
include("scenes/platform.ans")
include("scenes/kiosk.ans")

start("platform")
`;

const STATE = `// Every file can read and change a variable that is defined with :@.
:@coins = 3
:@has ticket = false
`;

const PLATFORM = `// A scene is a place in the story. What belongs to it is indented below it.
scene("platform")
	if(visits("platform") == 1)
		| The last train of the night stands at the platform, ticking as it cools.
	| You have {coins} {plural(coins, "coin", "coins")}.

	// A line with *| is an option. The lines below it run if the player takes it.
	if(!has ticket)
		*| Go to the kiosk
			go to("kiosk")
	*| Board the train
		if(has ticket)
			| You find a seat by the window, and the town slides away.
		else!
			| The guard shakes his head. It is a *long* walk home.
		| The end.
		// This leaves every scene, which ends the game.
		pop all!
`;

const KIOSK = `scene("kiosk")
	| Odile: I close in two minutes. What will it be?

	*| Buy a ticket, for two coins
		coins -= 2
		has ticket = true
		| Odile: Sit on the left. You will see the sea.
	// This option goes away when it has been taken.
	once(| Ask where the train goes)
		| Odile: Away. *Most* people find that enough.
	go to("platform")
`;

/** The text of each file, by its path from the project's folder. */
export function starterFiles(title: string, id: string): Record<string, string> {
  return {
    "main.ans": MAIN,
    "state.ans": STATE,
    "scenes/platform.ans": PLATFORM,
    "scenes/kiosk.ans": KIOSK,
    [PROJECT_FILE]: `${JSON.stringify({ entry: "main.ans", title, id, locale: "en" }, null, 2)}\n`,
  };
}
