/** Showing an address in the user's own browser. */
import { spawn } from "node:child_process";
import process from "node:process";

const OPENERS: Readonly<Record<string, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Whether it works is not known, so the address should also be printed. */
export function openInBrowser(address: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ["xdg-open"];
  spawn(program, [...args, address], { detached: true, stdio: "ignore" })
    .on("error", () => {}).unref();
}
