/** The checker's rules for `std:sets`. It knows a set from other values, but not its items. */
import { MODULE_ROWS } from "../../catalog/module_rows.ts";
import type { Rule } from "../callable.ts";
import { typeNamed } from "../library/natives.ts";

const giveSet: Rule = () => typeNamed("set");

export const setRules: Record<string, Rule> = Object.fromEntries(
  Object.entries(MODULE_ROWS["std:sets"].rows).filter(([, [result]]) => result === "rule")
    .map(([name]) => [name, giveSet]),
);
