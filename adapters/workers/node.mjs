// The Node worker: loads a subject and speaks the protocol (docs/protocol.md).

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { describeError, runCall } from "./node_calling.mjs";

const PROTOCOL = 1;
const SETTINGS = ["BATCH", "CONVENTIONS", "EULER_SEQUENCES", "REQUIRE", "VERSION"];
const pause = new Int32Array(new SharedArrayBuffer(4));
let pending = Buffer.alloc(0);

// Pipes are used synchronously, so that prints keep their order and a flood fills no queue.
function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (error.code === "EOF") return 0;
      if (error.code !== "EAGAIN") throw error;
      Atomics.wait(pause, 0, 0, 0.2);
    }
  }
}

function write(descriptor, data) {
  const bytes = Buffer.from(data);
  for (let done = 0; done < bytes.length; ) {
    done += patiently(() => fs.writeSync(descriptor, bytes, done));
  }
}

// Reads until `sizeOf` can tell how many bytes to take; exits when the host has gone.
function read(sizeOf) {
  while (!sizeOf(pending)) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const size = patiently(() => fs.readSync(0, chunk));
    if (!size) process.exit(0);
    pending = Buffer.concat([pending, chunk.subarray(0, size)]);
  }
  const taken = pending.subarray(0, sizeOf(pending));
  pending = pending.subarray(taken.length);
  return taken;
}

function readRequest() {
  return JSON.parse(read((bytes) => bytes.indexOf("\n") + 1));
}

function send({ id }, reply, payload) {
  const line = Buffer.from(`\n${JSON.stringify({ id, ...reply, bytes: payload?.length })}\n`);
  write(1, payload ? Buffer.concat([line, payload, Buffer.from(`${id}\n`)]) : line);
}

// A built-in adapter lies in our folder, but must import the packages of the user's.
async function loadBuiltin(file, resolve) {
  let version;
  const source = fs.readFileSync(file, "utf8").replace(/ from "(.+)";/, (_, name) => {
    const url = resolve(name);
    version = packageVersion(name);
    return ` from ${JSON.stringify(url)};`;
  });
  const text = `${source}\n//# sourceURL=${path.basename(file)}`;
  const url = `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
  return { ...(await import(url)), VERSION: version };
}

function packageVersion(name) {
  const folders = createRequire(path.join(process.cwd(), "_")).resolve.paths(name);
  const file = folders.map((folder) => path.join(folder, name, "package.json")).find(fs.existsSync);
  return file && JSON.parse(fs.readFileSync(file, "utf8")).version;
}

async function load({ file, builtin, attribute }, resolve) {
  const exported = await (builtin ? loadBuiltin(file, resolve) : import(pathToFileURL(file)));
  const module = { ...members(exported.default), ...exported }; // CommonJS has only a default
  let [owner, subject] = [undefined, module];
  for (const name of attribute?.split(".") ?? []) {
    [owner, subject] = [subject, subject[name]];
    if (subject == null) {
      const choices = Object.keys(members(owner));
      throw Object.assign(new Error(`it has no function ${name}`), { unknown: name, choices });
    }
  }
  const single = typeof subject === "function" && !/^class\b/.test(subject);
  const held = single ? { [attribute.split(".").pop()]: subject } : members(subject);
  const home = single ? owner : attribute ? subject : undefined;
  const functions = new Map();
  for (const [name, member] of Object.entries(held)) {
    if (typeof member !== "function" || (name.startsWith("_") && !single)) continue;
    functions.set(name, { member, self: home ?? exported.default });
  }
  const settings = Object.fromEntries(SETTINGS.map((name) => [name, held[name] ?? module[name]]));
  return { single, functions, settings };
}

// With the static methods of a class, and the methods of an instance.
function members(holder) {
  if (Object(holder) !== holder) return {};
  const parent = typeof holder === "object" && Object.getPrototypeOf(holder);
  const inherited = parent && parent !== Object.prototype ? Object.getOwnPropertyNames(parent) : [];
  const names = [...Object.getOwnPropertyNames(holder), ...inherited];
  const isHidden = (name) => ["arguments", "caller", "constructor"].includes(name);
  return Object.fromEntries(names.filter((n) => !isHidden(n)).map((n) => [n, holder[n]]));
}

// Read from the source text; null if it does not tell. `length` counts those without a default.
function parameters(member) {
  const text = String(member).replace(/\/\*.*?\*\/|\/\/.*?$/gms, "");
  let list = (text.match(/^(?:async\s+)?([\w$]+)\s*=>/) ?? text.match(/\(([^)]*)\)/))?.[1] ?? "";
  while (/[[{][^[\]{}]*[\]}]/.test(list)) list = list.replace(/[[{][^[\]{}]*[\]}]/g, "_");
  const names = list.split(",").map((part) => part.split("=")[0].trim()).filter(Boolean);
  if (!names.length || list.includes("...")) return null;
  return names.map((name, place) => ({ name, required: place < member.length, keyword: false }));
}

// The labels for which a function is called: text -> [label, declared form].
function sequences(member, settings) {
  const listed = member.EULER_SEQUENCES ?? settings.EULER_SEQUENCES ?? [];
  let pairs = Object.entries(listed);
  if (typeof listed === "string") pairs = [[listed]];
  else if (listed instanceof Map) pairs = [...listed];
  else if (listed[Symbol.iterator]) pairs = [...listed].map((label) => [label]);
  const text = (label) => (typeof label === "string" ? label : JSON.stringify(label));
  return new Map(pairs.map(([label, form]) => [text(label), [label, form ?? null]]));
}

function describe(name, member, settings) {
  const entry = { name, parameters: parameters(member), conventions: member.CONVENTIONS };
  if (!entry.parameters?.some((parameter) => parameter.name === "sequence")) return entry;
  const labels = [...sequences(member, settings)];
  const by = (pick) => Object.fromEntries(labels.map(([text, pair]) => [text, pick(pair)]));
  const literals = by(([label]) => JSON.stringify(label));
  return { ...entry, sequences: by(([, form]) => form), literals };
}

function bind({ member, self }, text, settings) {
  if (text === null) return member.bind(self);
  const [label] = sequences(member, settings).get(text);
  const place = parameters(member).findIndex((parameter) => parameter.name === "sequence");
  return (...values) => {
    while (values.length < place) values.push(undefined);
    values.splice(place, 0, label);
    return member.apply(self, values);
  };
}

function explainFailure(error, file) {
  if (error?.unknown) return { ...error, error: error.message };
  const missing = /^Cannot find (?:package|module) '([@\w][^':]*)'/.exec(error?.message)?.[1];
  const frames = [...String(error?.stack).matchAll(/(file:\/\/\S+?):(\d+)/g)];
  let places = frames
    .filter(([, url]) => url !== import.meta.url && !url.includes("[eval"))
    .map(([, url, line]) => `${fileURLToPath(url)}:${line}`);
  if (error instanceof SyntaxError && !places.length) {
    // Node names the line of a module's syntax error only when it dies of it.
    const report = spawnSync(process.execPath, ["--check", file], { encoding: "utf8" }).stderr;
    places = report.match(/^.+:\d+$/m) ?? [];
  }
  const text = missing ? `cannot find the npm package ${missing}` : describeError(error);
  return { error: text, missing, places: places.length ? places.slice(0, 1) : [file] };
}

// `resolve` finds a package from the current directory.
export async function serve(resolve) {
  const source = JSON.parse(process.argv.pop());
  for (const [descriptor, stream] of [[1, process.stdout], [2, process.stderr]]) {
    stream.write = (data, ...rest) => {
      write(descriptor, data);
      rest.find((item) => typeof item === "function")?.();
      return true;
    };
  }
  const hello = readRequest();
  let loaded;
  try {
    loaded = await load(source, resolve);
    const { single, functions, settings } = loaded;
    send(hello, {
      protocol: PROTOCOL,
      binary: true,
      single,
      version: settings.VERSION,
      batch: settings.BATCH instanceof Set ? [...settings.BATCH] : settings.BATCH,
      require: settings.REQUIRE instanceof Set ? [...settings.REQUIRE] : settings.REQUIRE,
      conventions: settings.CONVENTIONS,
      functions: [...functions].map(([name, { member }]) => describe(name, member, settings)),
    });
  } catch (error) {
    send(hello, explainFailure(error, source.file));
    process.exit(0);
  }
  for (;;) {
    const request = readRequest();
    const payload = read((bytes) => (bytes.length >= request.bytes ? request.bytes : 0));
    const bound = bind(loaded.functions.get(request.function), request.sequence, loaded.settings);
    send(request, ...(await runCall(bound, request, payload)));
  }
}
