/** The systems and processors that an executable can be made for. */
import process from "node:process";
import { UsageError } from "../io/exit.ts";

export interface Target {
  /** As `--target` takes it. */
  readonly name: string;
  /** As Node names them. */
  readonly platform: "win32" | "darwin" | "linux";
  readonly arch: "x64" | "arm64";
  /** The name of Bun's runtime for it, which is also that of an npm package in `@oven`. */
  readonly runtime: string;
  readonly label: string;
}

/** The first of each system is what the system's name alone stands for. */
export const TARGETS: readonly Target[] = ([
  ["windows-x64", "win32", "x64", "bun-windows-x64", "Windows"],
  ["windows-arm64", "win32", "arm64", "bun-windows-aarch64", "Windows on Arm"],
  ["macos-arm64", "darwin", "arm64", "bun-darwin-aarch64", "macOS on Apple silicon"],
  ["macos-x64", "darwin", "x64", "bun-darwin-x64", "macOS on Intel"],
  ["linux-x64", "linux", "x64", "bun-linux-x64", "Linux"],
  ["linux-arm64", "linux", "arm64", "bun-linux-aarch64", "Linux on Arm"],
] as const).map(([name, platform, arch, runtime, label]) => (
  { name, platform, arch, runtime, label }
));

/** What other tools call the same things. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["win", "windows"],
  ["win32", "windows"],
  ["mac", "macos"],
  ["darwin", "macos"],
  ["aarch64", "arm64"],
  ["amd64", "x64"],
  ["x86_64", "x64"],
  ["intel", "x64"],
]);

export function targetNamed(text: string): Target {
  const wanted = text.toLowerCase().replace(/^bun-/, "").split("-")
    .map((word) => SYNONYMS.get(word) ?? word).join("-");
  const target = TARGETS.find(({ name }) => name === wanted || name.startsWith(`${wanted}-`));
  if (target) return target;
  throw new UsageError(`Expected one of: ${TARGETS.map(({ name }) => name).join(", ")}.`);
}

/** Nothing on a system that is not in the table. */
export function targetFor(
  { platform, arch }: { readonly platform: string; readonly arch?: string } = process,
): Target | undefined {
  return TARGETS.find((target) => target.platform === platform && target.arch === arch);
}

/** Windows starts only files that end in `.exe`. */
export function executableName(name: string, target = targetFor()): string {
  return target?.platform === "win32" && !isExe(name) ? `${name}.exe` : name;
}

/** The target that was asked for, else Windows for an `.exe`. Nothing means this computer. */
export function targetOfOutput(output: string, asked: Target | undefined): Target | undefined {
  if (!isExe(output) || (asked ?? process).platform === "win32") return asked;
  if (!asked) return targetNamed("windows");
  throw new UsageError(
    `${output} is the name of a Windows program, but the target is ${asked.label}.`,
    "leave out `.exe`, or use `--target windows`",
  );
}

function isExe(name: string): boolean {
  return /\.exe$/i.test(name);
}
