// The Node worker: loads a subject and speaks the protocol. messages.py describes the messages.

import fs from "node:fs";

import { runCall } from "./node_calling.mjs";
import { Guard } from "./node_guard.mjs";
import { explainFailure, load } from "./node_loading.mjs";
import { Scout } from "./node_scout.mjs";
import { isClass, signature } from "./node_signatures.mjs";
import { loadedFiles, spansOf } from "./node_spans.mjs";

const PROTOCOL = 1;
const SETTINGS = ["BATCH", "CALLS", "CONVENTIONS", "EULER_SEQUENCES", "REQUIRE", "UNCHECKED"];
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

function adapterOf(exported, attribute) {
  const module = { ...members(exported.default), ...exported }; // CommonJS has only a default
  let [owner, subject] = [undefined, module];
  for (const name of attribute?.split(".") ?? []) {
    const isOfInstances = isClass(subject) && name in subject.prototype; // discovery calls those
    [owner, subject] = [subject, subject[name] ?? (isOfInstances ? (self) => self[name]() : null)];
    if (subject == null) {
      const choices = Object.keys(members(owner));
      throw Object.assign(new Error(`it has no function ${name}`), { unknown: name, choices });
    }
  }
  const single = typeof subject === "function" && !isClass(subject);
  const held = single ? { [attribute.split(".").pop()]: subject } : members(subject);
  const home = single ? owner : attribute ? subject : undefined;
  const functions = new Map();
  for (const [name, member] of Object.entries(held)) {
    if (typeof member !== "function" || (name.startsWith("_") && !single)) continue;
    functions.set(name, { member, self: home ?? exported.default });
  }
  const setting = (name) => [name, held[name] ?? module[name]];
  const settings = Object.fromEntries([...SETTINGS, "VERSION"].map(setting));
  return { single, functions, settings };
}

// With the static methods of a class, and the methods of an instance.
function members(holder) {
  if (Object(holder) !== holder) return {};
  const parent = typeof holder === "object" && Object.getPrototypeOf(holder);
  const inherited = parent && parent !== Object.prototype ? Object.getOwnPropertyNames(parent) : [];
  const names = [...Object.getOwnPropertyNames(holder), ...inherited];
  const isHidden = (name) => ["arguments", "caller", "constructor"].includes(name);
  return Object.fromEntries(names.filter((n) => !isHidden(n)).map((n) => [n, valueOf(holder, n)]));
}

function valueOf(holder, name) {
  try {
    return holder[name];
  } catch {
    return undefined; // a getter may throw
  }
}

// Returns the parameters, or null if the source text does not tell. `length` counts those without a default.
function parameters(member) {
  const { parameters: listed, more } = signature(member);
  if (!listed.length || (more && !listed.some(({ name }) => name === "sequence"))) return null;
  return listed.map(({ name }, n) => ({ name, required: n < member.length, keyword: false }));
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

function describe(name, member, span, settings) {
  const entry = { name, span, doc: null, parameters: parameters(member), conventions: member.CONVENTIONS };
  entry.details = entry.parameters ?? [];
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
  const guard = hello.folder && new Guard(hello.folder);
  let loaded, scout;
  try {
    const { exported, root, title, version, how } = await load(source, hello, resolve, guard);
    loaded = adapterOf(exported, hello.adapter ? null : source.attribute);
    scout = new Scout(root, title, guard);
    const { single, functions, settings } = loaded;
    const spans = hello.adapter ? [] : spansOf([...functions.values()].map((x) => x.member));
    send(hello, {
      protocol: PROTOCOL,
      binary: true,
      single,
      modes: ["late"],
      version: settings.VERSION ?? version,
      origin: source.builtin ? {} : how,
      top: title,
      runtime: `Node.js ${process.versions.node}`,
      sources: loadedFiles(),
      batch: settings.BATCH instanceof Set ? [...settings.BATCH] : settings.BATCH,
      require: settings.REQUIRE instanceof Set ? [...settings.REQUIRE] : settings.REQUIRE,
      conventions: settings.CONVENTIONS,
      calls: settings.CALLS,
      unchecked: settings.UNCHECKED,
      declares: SETTINGS.some((name) => settings[name] !== undefined),
      functions: [...functions].map(([name, x], n) => describe(name, x.member, spans[n], settings)),
    });
  } catch (error) {
    guard?.turnOff();
    send(hello, { ...explainFailure(error, source.file), stopped: guard?.stopped });
    process.exit(0);
  }
  for (;;) {
    const request = readRequest();
    const size = request.bytes;
    const payload = size ? read((bytes) => (bytes.length >= size ? size : 0)) : null;
    // A function that is called as it is has an operation's name, or was named by the user.
    if (request.op === "call" && !hello.adapter) guard?.turnOff();
    else guard?.turnOn();
    if (request.op !== "call") {
      send(request, ...(await scout.answer(request, payload)));
      continue;
    }
    const bound = bind(loaded.functions.get(request.function), request.sequence, loaded.settings);
    send(request, ...(await runCall(bound, request, payload)));
  }
}
