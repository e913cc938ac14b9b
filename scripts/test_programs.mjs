// Finds or installs the programs that the tests need beyond `node_modules`, listed in `PROGRAMS`.
// One that is already there comes first, then the system's packages. Nothing prompts.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

const { env, platform } = process;

/** The commands of each package manager; the package's name goes after the last. */
const PACKAGE_MANAGERS = {
  "apt-get": ["update -qq", "install -y -qq --no-install-recommends"],
  "dnf": ["install -y -q"],
  "apk": ["add -q"],
};

/**
 * Each program under the name of its system package. `variable` overrides the search, and `task`
 * is the only one that needs it.
 */
const PROGRAMS = {
  chromium: {
    variable: "CHROMIUM",
    tests: "the web player's tests (tests/web)",
    advice: "Install Chrome, Chromium or Edge",
    candidates: () => [
      ...onPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable"),
      ...onPath("microsoft-edge", "microsoft-edge-stable"),
      ...desktopBrowsers(),
    ],
    // On Windows, `--version` opens a window. A snap cannot read the tests' temporary folders.
    works: (path) => platform === "win32" || /^(?!.*\bsnap\b).*\d/.test(versionOf(path)),
  },
  python3: {
    variable: "PYTHON",
    tests: "the test of the Python client (tests/cli/server)",
    advice: "Install Python 3",
    candidates: () => onPath("python3", "python", "py"),
    works: (path) => !isAppleStub(path) && versionOf(path).startsWith("Python 3"),
  },
  gettext: {
    variable: "MSGCAT",
    tests: "the comparison of .po files with GNU gettext (tests/cli/story)",
    advice: "Install GNU gettext, which has msgcat",
    candidates: () => onPath("msgcat"),
    works: (path) => versionOf(path).includes("GNU gettext"),
  },
  neovim: {
    variable: "NEOVIM",
    tests: "the language server's test in Neovim (tests/cli/lsp)",
    advice: "Install Neovim",
    candidates: () => onPath("nvim"),
    works: (path) => versionOf(path).startsWith("NVIM"),
  },
  wine: {
    task: "test:windows",
    variable: "WINE",
    tests: "the tests on Windows",
    advice: "Install Wine, on Linux x64",
    candidates: () => onPath("wine", "wine64"),
    works: (path) => versionOf(path).startsWith("wine-"),
  },
};

function onPath(...names) {
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffix = platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix)));
}

/** Where installers put browsers on macOS and Windows, which is not on the PATH. */
function desktopBrowsers() {
  const within = (folders, paths) =>
    folders.filter(Boolean).flatMap((folder) => paths.map((path) => join(folder, path)));
  if (platform === "darwin") {
    const names = ["Google Chrome", "Chromium", "Microsoft Edge"];
    return within(
      ["/Applications", env.HOME && join(env.HOME, "Applications")],
      names.map((name) => `${name}.app/Contents/MacOS/${name}`),
    );
  }
  if (platform !== "win32") return [];
  return within([env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA], [
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
  ]);
}

function succeeds(command, ...args) {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/** Without the developer tools, macOS's `python3` only opens a dialog that offers them. */
function isAppleStub(path) {
  return platform === "darwin" && path === "/usr/bin/python3" && !succeeds("xcode-select", "-p");
}

/** Empty if the program does not run, as when it lacks a shared library. */
function versionOf(path) {
  const { status, stdout } = spawnSync(path, ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout : "";
}

/** The path of a program that is installed and runs, if there is one. */
export function findProgram(name) {
  const { variable, candidates, works } = PROGRAMS[name];
  return env[variable] || candidates().find((path) => existsSync(path) && works(path));
}

export function howToGet(name) {
  const { advice, variable } = PROGRAMS[name];
  return `${advice}, or name its executable in $${variable}.`;
}

function installFromSystem(name) {
  const manager = Object.keys(PACKAGE_MANAGERS).find((name) => onPath(name).some(existsSync));
  const isRoot = process.getuid?.() === 0;
  if (!manager || !(isRoot || succeeds("sudo", "-n", "true"))) return;
  process.stderr.write(`Installing ${name} with ${manager}, for the tests…\n`);
  const prefix = [...isRoot ? [] : ["sudo", "-n"], "env", "DEBIAN_FRONTEND=noninteractive"];
  const steps = PACKAGE_MANAGERS[manager].map((step) => step.split(" "));
  steps.at(-1).push(name);
  for (const step of steps) {
    const [command, ...args] = [...prefix, manager, ...step];
    spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  }
}

function provide(name) {
  if (findProgram(name)) return true;
  installFromSystem(name);
  return findProgram(name) !== undefined;
}

/**
 * Installs what is missing, and tells the tests which programs could not be had. Gives a notice of
 * the tests that are skipped for that. With ANSELME_NO_SKIP set, they run and fail instead.
 */
export function setUpPrograms(task) {
  const needed = Object.keys(PROGRAMS).filter((name) => (PROGRAMS[name].task ?? task) === task);
  const missing = needed.filter((name) => !provide(name));
  const skipped = env.ANSELME_NO_SKIP ? [] : missing;
  env.ANSELME_SKIPPED_PROGRAMS = skipped.join(" ");
  return skipped.map((name) =>
    `Skipped ${PROGRAMS[name].tests}: ${name} could not be installed. ${howToGet(name)}\n`
  ).join("");
}

export function isSkipped(name) {
  return (env.ANSELME_SKIPPED_PROGRAMS ?? "").split(" ").includes(name);
}
