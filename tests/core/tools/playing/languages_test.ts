import assert from "node:assert/strict";
import { languageFor } from "../../../../core/tools/mod.ts";

const CASES = [
  // What the story has, what the reader wants, and what they get.
  ["en zh-CN zh-Hant", "zh-TW", "zh-Hant"],
  ["en zh zh-TW", "zh-HK zh", "zh-TW"],
  ["en zh-TW zh-Hans", "zh", "zh-Hans"],
  ["en zh-TW zh-CN", "zh-SG", "zh-CN"],
  ["en zh-Hans", "zh-TW en", "en"],
  ["en zh-Hans", "zh_TW", "zh-Hans"],
  ["en sr sr-Latn", "sr-Latn-RS", "sr-Latn"],
  ["en nb", "no en", "nb"],
  ["en no", "nb-NO en", "no"],
  ["en nn nb", "no", "nb"],
  ["en nb", "nn", "nb"],
  ["en he", "iw", "he"],
  ["en pt-BR pt-PT", "pt-AO", "pt-PT"],
  ["en pt-PT pt-BR", "pt", "pt-BR"],
  ["es es-419", "es-MX", "es-419"],
  ["es-419 es", "es-ES", "es"],
  ["en fr-CA fr", "fr-BE", "fr"],
  ["en-US en", "EN", "en"],
  ["en fr", "de fr-CA en", "fr"],
  ["en fr", "de C", undefined],
];

Deno.test("a reader gets the nearest language, script and region", () => {
  for (const [offered, wanted, expected] of CASES) {
    const languages = offered.split(" ").map((locale) => ({ locale }));
    const found = languageFor(languages, wanted.split(" "));
    assert.equal(found?.locale, expected, `${wanted} among ${offered}`);
  }
});
