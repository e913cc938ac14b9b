/**
 * A value of a story's own type has no host form, so the generated script passes it as the object
 * `{ $type, value }`. That is plain data, which a session can record and a game can keep.
 */

export const TYPE_KEY = "$type";

export const TO_GAME = "as the game sees it";
export const FROM_GAME = "as the story sees it";

/** The library's names stand in angle brackets. */
const CONVERSIONS = `:$with each part(whole, convert)
\t<if>(whole!<is sequence>)
\t\t<return>(<load>("std:story").map(whole, convert))
\t<if>(!<is map>(whole))
\t\t<return>(whole)
\t:copy = *{}
\t<for>(:key, whole)
\t\tcopy(key) = convert(whole(key))
\tcopy!<to struct>
:$${TO_GAME}(x)
\t<if>(x!<is typed>)
\t\t<return>({"${TYPE_KEY}": <type>(x), "value": ${TO_GAME}(<value>(x))})
\twith each part(x, ${TO_GAME})
:$${FROM_GAME}(x)
\t<if>(x!<is struct> & x!<has>("${TYPE_KEY}"))
\t\t<return>(<type>(${FROM_GAME}(x("value", ())), x("${TYPE_KEY}")))
\twith each part(x, ${FROM_GAME})`;

/** The lines that define those two functions. `names` gives each library name's English one. */
export function conversions(names: ReadonlyMap<string, string>): string[] {
  const spelt = new Map([...names].map(([name, english]) => [english, name]));
  return CONVERSIONS.replace(/<([a-z ]+)>/g, (_, english) => spelt.get(english)!).split("\n");
}
