// Stops code that was not written for rotcheck from writing files, using sockets or starting
// programs. It guards against accidents: what a native addon does by itself is not seen.
//
// Node's permission model cannot serve: before Node.js 25 it leaves sockets alone, and it cannot be
// lifted for a file that turns out to be an adapter.

import childProcess from "node:child_process";
import dgram from "node:dgram";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import net from "node:net";
import path from "node:path";
import { fileURLToPath } from "node:url";
import workerThreads from "node:worker_threads";

const words = (text) => text.split(" ");
const placed = (names, places) => words(names).map((name) => [name, places]);

// The functions that change files, each with the places of the paths among its arguments.
const FILE_FUNCTIONS = [
  ...placed("appendFile chmod chown createWriteStream mkdir open rm rmdir truncate", [0]),
  ...placed("unlink utimes writeFile", [0]),
  ...placed("copyFile cp symlink", [1]),
  ...placed("link rename", [0, 1]),
];
const OTHER_FUNCTIONS = [
  [childProcess, "exec execFile execFileSync execSync fork spawn spawnSync", "start a process"],
  [workerThreads, "Worker", "start a thread"],
  [net.Socket.prototype, "connect", "use the network"],
  [net.Server.prototype, "listen", "use the network"],
  [dgram.Socket.prototype, "bind connect send", "use the network"],
  [globalThis, "fetch", "use the network"],
];
const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
// These write caches and run tools on behalf of code that only computes.
const TOOLCHAINS = /node_modules[\\/](tsx|ts-node|esbuild|typescript)[\\/]/;

// Its message says what was tried, such as "write poses.txt".
export class Stopped extends Error {}

// While it is on, the process works in `folder`, and may change nothing else.
export class Guard {
  constructor(folder) {
    Object.assign(this, { folder: fs.realpathSync(folder), start: process.cwd(), isOn: false });
    for (const [name, places] of FILE_FUNCTIONS) {
      const effect = (values) => this.written(name, values, places);
      this.watch(fs, name, effect);
      this.watch(fs, `${name}Sync`, effect);
      this.watch(fs.promises, name, effect);
    }
    for (const [owner, names, effect] of OTHER_FUNCTIONS) {
      for (const name of words(names)) this.watch(owner, name, () => !this.onlyFiles && effect);
    }
    syncBuiltinESMExports();
  }

  turnOn(onlyFiles = false) {
    process.chdir(this.folder);
    Object.assign(this, { isOn: true, onlyFiles });
    this.stopped = undefined; // the first thing, even if the code caught the error
  }

  turnOff() {
    if (this.isOn) process.chdir(this.start);
    this.isOn = false;
  }

  watch(owner, name, effectOf) {
    if (!owner[name]) return;
    const check = (values) => {
      const effect = this.isOn && effectOf(values);
      if (!effect || isExcused()) return;
      this.stopped ??= effect;
      throw new Stopped(effect);
    };
    owner[name] = new Proxy(owner[name], {
      apply: (target, self, values) => (check(values), Reflect.apply(target, self, values)),
      construct: (target, values, cls) => (check(values), Reflect.construct(target, values, cls)),
    });
  }

  // Returns what a call would write outside the folder, if anything.
  written(name, values, places) {
    if (name === "open" && !isForWriting(values[1])) return null;
    for (const given of places.map((place) => values[place])) {
      const isPath = typeof given === "string" || given instanceof URL || Buffer.isBuffer(given);
      if (!isPath) continue; // a file that is open already
      const file = path.resolve(given instanceof URL ? fileURLToPath(given) : String(given));
      const isOurs = (file + path.sep).startsWith(this.folder + path.sep) || file === "/dev/null";
      if (!isOurs && !(name === "mkdir" && fs.existsSync(file))) return `write ${file}`;
    }
    return null;
  }
}

function isForWriting(flags) {
  if (typeof flags === "number") return flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_APPEND);
  return typeof flags === "string" && /[wa+]/.test(flags);
}

// Returns whether the innermost code that answers for an effect is a toolchain's, or an installed
// package's that is being imported, rather than the subject's.
function isExcused() {
  for (const frame of new Error().stack.split("\n").slice(1)) {
    if (frame.includes(import.meta.url)) continue;
    if (TOOLCHAINS.test(frame) || frame.includes("node:internal/modules")) return true;
    if (!/node_modules|node:|<anonymous>\)$/.test(frame)) return false;
  }
  return false;
}
