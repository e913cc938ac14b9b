// Runs under Windows Node, in Wine: `node.exe relay.cjs ARGS` runs `node.exe ARGS` on real Windows
// pipes. Node's streams cannot open the Unix pipes that Wine hands over; plain reads and writes can.
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const process = require("node:process");

// Node's other streams look at these two, which would open them.
for (const name of ["stdout", "stderr"]) Object.defineProperty(process, name, { value: undefined });

const child = spawn(process.execPath, process.argv.slice(2));

// A process that waits in a plain read cannot exit, so another one does the reading.
const READER = `const bytes = Buffer.alloc(65536);
for (let count; count = fs.readSync(0, bytes);) fs.writeFileSync(1, bytes.subarray(0, count));`;
const reader = spawn(process.execPath, ["-e", READER], { stdio: [0, "pipe", "ignore"] });
// A command may well exit without reading its input.
reader.stdout.pipe(child.stdin).on("error", () => {});

for (const [stream, descriptor] of [[child.stdout, 1], [child.stderr, 2]]) {
  stream.on("data", (bytes) => {
    try {
      fs.writeFileSync(descriptor, bytes);
    } catch {
      stream.destroy();
    }
  });
}
child.on("close", (code) => {
  reader.kill();
  process.exit(code);
});
