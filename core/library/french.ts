/** The French names of the standard library. */

const MASCULINE = {
  boolean: "booléen",
  number: "nombre",
  symbol: "symbole",
  text: "texte",
  tuple: "tuple",
  map: "dictionnaire",
  range: "intervalle",
  environment: "environnement",
};

const FEMININE = {
  anchor: "ancre",
  string: "chaîne",
  pair: "paire",
  list: "liste",
  struct: "struct",
  table: "table",
  sequence: "séquence",
  function: "fonction",
  overload: "surcharge",
};

function checkNames(kinds: Record<string, string>, article: string): Record<string, string> {
  return Object.fromEntries(
    Object.entries(kinds).map(([kind, word]) => [`est ${article} ${word}`, `is ${kind}`]),
  );
}

/** Each French name with the English one that it replaces. */
export const FRENCH: Readonly<Record<string, string>> = {
  "afficher": "print",
  "erreur": "error",
  "vrai": "true",
  "faux": "false",
  "défini": "defined",
  "si": "if",
  "sinon": "else",
  "sinon si": "else if",
  "tant que": "while",
  "pour": "for",
  "renvoyer": "return",
  "casser": "break",
  "continuer": "continue",
  "préserver retour": "keep return",
  "surcharge": "overload",
  "bloc attaché": "attached block",
  "nom": "name",
  "valeur": "value",
  "itérer": "iter",
  "intervalle": "range",
  "longueur": "len",
  "contient": "has",
  "trouver": "find",
  "insérer": "insert",
  "retirer": "remove",
  "vers struct": "to struct",
  "vers tuple": "to tuple",
  "vers chaîne": "to string",
  // As the Lua implementation spells it.
  "vers châine": "to string",
  "depuis": "from",
  "cible de reprise": "resume target",
  "en reprise": "resuming",
  "suivant": "next",
  "supérieur": "ceil",
  "inférieur": "floor",
  "arrondi": "round",
  "persister": "persist",
  "fusionner branche": "merge branch",
  "écrire choix": "write choice",
  "grouper texte par tag": "group text by tag",
  "est": "is",
  "est égal": "is equal",
  "est nul": "is nil",
  "est vrai": "is true",
  "est faux": "is false",
  "aléatoire": "rand or random",
  ...checkNames(MASCULINE, "un"),
  ...checkNames(FEMININE, "une"),
};
