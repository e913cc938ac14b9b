/** A story with all that makes a script hard to paste: blank lines, comments and open brackets. */
export const INN = `:gold = 10
:bag = *[
	"rope",

	"lamp"
]
| A wet night.

:inn = "inn"!script
	| You have {gold} coins.

// A comment at the margin.
	#counter!checkpoint
	*| Pay
		gold -= 1

		| She nods.
	*| Leave
	---

inn!
*| Sleep

*| Stay up
	| A long night.
:$double(n) n * 2
`;
