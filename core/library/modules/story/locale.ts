/** Making an `Intl` object for the story's language only once, since each is slow to make. */
import { Fault } from "../../../diagnostics/fault.ts";
import type { Machine } from "../../../vm/machine.ts";

/**
 * Gives what `make` makes for the story's language, made once. English stands behind that language,
 * or one that the runtime does not know would get the rules of the player's machine.
 */
export function perLocale<T>(make: (locales: string[]) => T): (vm: Machine) => T {
  const made = new Map<string, T>();
  return ({ runtime: { locale } }) => {
    try {
      if (!made.has(locale)) made.set(locale, make([...Intl.getCanonicalLocales(locale), "en"]));
    } catch {
      throw new Fault("host-error", `The story's language, "${locale}", is no language tag.`, {
        hint: 'the game must give a `locale` such as "fr" or "pt-BR"',
      });
    }
    return made.get(locale)!;
  };
}
