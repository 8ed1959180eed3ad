// Answers discovery's requests: lists what a module has, and runs drafts of adapter functions.

import { createHash } from "node:crypto";
import { inspect } from "node:util";

import { argumentsOf, describeError, runCall } from "./node_calling.mjs";
import { isClass, isNeeded, literalOf, setByConstructor, signature, stringsIn } from "./node_signatures.mjs";
import { spansOf } from "./node_spans.mjs";

const DEPTH = 3;
const MOST_ITEMS = 16; // a 4 by 4 matrix
const MOST_PARTS = 4; // of a list of results
const NOT_MEMBERS = ["arguments", "caller", "constructor", "length", "name", "prototype"];

const typeNames = new Map(); // by prototype: the first path of its class

const isObject = (value) => Object(value) === value;
const isPublic = (name) => /^[A-Za-z][\w$]*$/.test(name) && !NOT_MEMBERS.includes(name);
const isArray = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const isNamespace = (value) =>
  isObject(value) && [null, Object.prototype].includes(Object.getPrototypeOf(value));
const isNative = (holder) => 
  Object.hasOwn(holder, "constructor") && /\[native code\]/.test(holder.constructor);

function attempt(read) {
  try {
    return read();
  } catch {
    return undefined; // a getter may throw
  }
}

// Yields the prototypes of an object, up to the language's own.
function* prototypes(holder) {
  for (; holder && !isNative(holder); holder = Object.getPrototypeOf(holder)) yield holder;
}

export class Scout {
  // `title` stands for `root` at the start of every path.
  constructor(root, title, guard) {
    Object.assign(this, { root, title, guard, found: new Map(), identities: new Map() });
  }

  async answer(request, payload) {
    if (request.op === "unopened") return [{ modules: {} }];
    if (request.op === "names") return [{ names: this.names(request.focus) }];
    if (request.op === "details") {
      const spans = spansOf(request.paths.map((path) => this.found.get(path).thing));
      return [{ members: request.paths.map((path, n) => this.details(path, spans[n])) }];
    }
    if (request.op === "run") {
      return runCall(this.draft(request.drafts[0], request), request, payload);
    }
    const seen = [];
    for (const source of request.drafts) {
      const look = await this.look(source, request, payload);
      const hasNumbers = look.leaves?.some((leaf) => leaf.numbers);
      seen.push(this.guard?.stopped && !hasNumbers ? { stopped: this.guard.stopped } : look);
      if (seen.at(-1).stopped || look.state) break; // the host decides whether to go on
    }
    return [{ seen }];
  }

  // Returns each path, with that of its class or namespace. Outer things come first.
  // `focus` is a dotted path from the root that is listed whatever it is.
  names(focus) {
    const [names, seen] = [{}, new Set()];
    const { root, title } = this;
    // A module that is one function may have left it to its package to name it.
    const own = ["", "default", "exports"].includes(root.name) ? title.split("/").pop() : root.name;
    const rootPath = typeof root === "function" ? `${title}.${own}` : title;
    const waiting = [{ thing: root, path: rootPath, access: [], owner: null, depth: 0 }];
    for (const entry of waiting) {
      const { thing, path, access, depth, role } = entry;
      names[path] = entry.owner;
      this.found.set(path, entry);
      const isHolder = isNamespace(thing) || isClass(thing) || thing === root;
      if (role || !isHolder || depth > DEPTH || seen.has(thing)) continue;
      seen.add(thing);
      if (isClass(thing)) typeNames.set(thing.prototype, path);
      const owner = path === title || path === `${title}.default` ? null : path;
      const add = (name, more) =>
        waiting.push({ path: `${path}.${name}`, access: [...access, name], owner, ...more });
      const own = Object.getOwnPropertyNames(thing).filter(isPublic);
      own.sort((a, b) => (a === "default") - (b === "default"));
      for (const name of own) add(name, { thing: attempt(() => thing[name]), depth: depth + 1 });
      for (const holder of prototypes(isClass(thing) ? thing.prototype : null)) this.methods(holder, thing, add, own);
      for (const name of isClass(thing) ? setByConstructor(thing).filter(isPublic) : []) {
        if (!own.includes(name)) add(name, { thing, role: "property", isStored: true });
      }
    }
    if (focus && !(`${title}.${focus}` in names)) {
      const steps = focus.split(".");
      steps.unshift(...(steps[0] in root ? [] : ["default"]));
      const thing = steps.reduce((holder, name) => holder?.[name], root);
      names[`${title}.${focus}`] = null;
      this.found.set(`${title}.${focus}`, { thing, access: steps });
    }
    return names;
  }

  methods(holder, cls, add, taken) {
    for (const [name, { get, value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!isPublic(name) || taken.includes(name) || !(get || typeof value === "function")) continue;
      taken.push(name);
      const isInherited = holder !== cls.prototype;
      add(name, { thing: get ?? value, role: get ? "property" : "method", isInherited });
    }
  }

  details(path, span) {
    const { thing, access, isInherited, isStored, role: given } = this.found.get(path);
    const [name, isFunction] = [path.split(".").pop(), typeof thing === "function"];
    if (!isFunction && (isObject(thing) || !/^(.*_)?[xyz]{3}$/i.test(name))) return null;
    const role = given ?? (isClass(thing) ? "constructor" : isFunction ? "function" : "constant");
    const { parameters, more, body } = signature(isFunction && !isStored ? thing : () => {});
    if (!this.identities.has(thing) && !isStored) this.identities.set(thing, path);
    const described = parameters.map(({ name, default: text }) => ({
      name,
      required: text === null && role !== "constructor" && isNeeded(name, body),
      default: text === null || text === "undefined" ? undefined : literalOf(text),
    }));
    return {
      ...{ path, access, role, more, span, parameters: described, doc: isStored ? "" : null },
      stored: isStored,
      strings: stringsIn(body),
      identity: isFunction && !isStored ? this.identities.get(thing) : path,
      original: !isInherited && name !== "default" && (!thing?.name || thing.name.split("$")[0] === name),
      type: role === "constructor" ? (typeNames.get(thing.prototype) ?? path) : null,
    };
  }

  draft(source, { alias }) {
    return new Function(alias, `"use strict";\n${source}\nreturn draft;`)(this.root);
  }

  // Runs a draft that returns its variables by name, and as `given` what its call got.
  async look(source, request, payload) {
    this.guard?.turnOn();
    try {
      const values = argumentsOf(request, payload, 0);
      const { given, ...variables } = this.draft(source, request)(...values);
      // An asynchronous function's result cannot be read, but what it does is still watched.
      const result = await Promise.resolve(variables.result).catch(() => undefined);
      const found = Object.entries(variables).flatMap(([variable, value]) => [
        ...leaves(value, { variable, steps: [] }, request),
      ]);
      const argument = isObject(variables.result) ? values.indexOf(variables.result) : -1;
      if (argument >= 0) found[0].argument = argument;
      return { leaves: found, state: given && result === undefined ? stateOf(given) : undefined };
    } catch (error) {
      return { error: describeError(error) };
    }
  }
}

// Returns a digest that changes with the numbers that a value holds.
function stateOf(value) {
  const text = inspect(value, { depth: DEPTH + 1, getters: true, showHidden: true });
  return createHash("sha256").update(text).digest("hex");
}

function shapeOf(value, depth = 2) {
  if (typeof value === "number") return [];
  if (!depth || !isArray(value) || !value.length) return null;
  // A place that was never set counts as a number that is NaN.
  const shapes = Array.from(value, (item, n) => (n in value ? shapeOf(item, depth - 1) : []));
  const isEven = shapes.every((shape) => shape && `${shape}` === `${shapes[0]}`);
  return isEven ? [value.length, ...shapes[0]] : null;
}

// Yields each array, number and object in a value, which lies at `place`.
function* leaves(value, place, request) {
  if (isObject(value) && typeof value !== "function") {
    const types = [...prototypes(Object.getPrototypeOf(value))].map((x) => typeNames.get(x));
    if (types.length) yield { ...place, types: types.filter(Boolean) };
    if (types.some((type) => request.closed.includes(type))) return;
  }
  const shape = shapeOf(value);
  if (shape) {
    const flat = shape.length ? Array.from(value).flatMap((x) => (isArray(x) ? [...x] : x)) : [value];
    yield { ...place, shape, numbers: flat.slice(0, MOST_ITEMS).map(Number).map(String) };
  }
  const isPlainArray = shape && isObject(value) && isNative(Object.getPrototypeOf(value));
  if (place.steps.length < DEPTH && isObject(value) && !isPlainArray) {
    for (const [step, child] of children(value, request.views)) {
      yield* leaves(child, { ...place, steps: [...place.steps, step] }, request);
    }
  }
}

// Returns each part of a value, after the step that leads to it.
function children(value, views) {
  if (isArray(value) && isNative(Object.getPrototypeOf(value))) {
    return value.length > MOST_PARTS ? [] : Array.from(value, (x, n) => [["item", n], x]);
  }
  const names = new Set([...Object.keys(value).filter(isPublic).slice(0, MOST_ITEMS), ...views]);
  return [...names].map((name) => {
    const child = attempt(() => value[name]);
    const isView = typeof child === "function" && views.includes(name);
    return isView ? [["call", name], attempt(() => value[name]())] : [["member", name], child];
  });
}
