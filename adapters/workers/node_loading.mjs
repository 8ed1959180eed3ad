// Imports a subject from a file or a package, and explains a failure to do so.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire, register } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { describeError } from "./node_calling.mjs";

const START = process.cwd(); // the user's folder, which the guard leaves

const BROWSER_GLOBALS = ["window", "self", "document", "navigator"];
const NEEDS_LOADER = /from ["']\.(.*\.[mc]?ts|.*\/[\w-]+)["']/; // TypeScript, or no suffix
const requireFrom = (folder) => createRequire(path.join(folder, "_"));
const manifestOf = (folder) => requireFrom(folder)("./package.json");

function importText(source, name) {
  const text = `${source}\n//# sourceURL=${name}`;
  return import(`data:text/javascript;base64,${Buffer.from(text).toString("base64")}`);
}

// A built-in adapter lies in our folder, but must import the packages of the user's.
async function loadBuiltin(file, resolve) {
  let name;
  const source = fs
    .readFileSync(file, "utf8")
    .replace(/ from "(.+)";/, (_, found) => ` from ${JSON.stringify(resolve((name = found)))};`);
  const exported = await importText(source, path.basename(file));
  return { ...(await loadLibrary({ module: name }, resolve)), exported };
}

function packageVersion(specifier) {
  const name = specifier.split("/").slice(0, specifier.startsWith("@") ? 2 : 1).join("/");
  const folders = requireFrom(START).resolve.paths(name).map((x) => path.join(x, name));
  const folder = folders.find((x) => fs.existsSync(`${x}/package.json`));
  return folder && manifestOf(folder).version;
}

function urlOf({ file, module }, resolve) {
  if (!file) {
    const url = resolve(module); // which adds no suffix to a path inside a package
    return fs.existsSync(new URL(url)) ? url : pathToFileURL(requireFrom(START).resolve(module)).href;
  }
  if (!fs.statSync(file).isDirectory()) return pathToFileURL(file).href;
  const { name, exports } = manifestOf(file);
  try {
    return pathToFileURL(requireFrom(file).resolve(exports ? name : file)).href;
  } catch (error) {
    const entry = importedFile(exports);
    if (!entry) throw error;
    return pathToFileURL(path.join(file, entry)).href;
  }
}

// Returns what the `exports` of a manifest give to an `import`, as `require` cannot.
function importedFile(exports) {
  if (typeof exports === "string" || !exports) return exports;
  const keys = Object.keys(exports).filter((key) => /^(\.|\d+|node|import|default)$/.test(key));
  return keys.map((key) => importedFile(exports[key])).find(Boolean);
}

// Gives a file the names that it expects of a browser, unless it asks whether they exist.
function provideGlobals(file) {
  const text = fs.readFileSync(file, "utf8");
  const isUsed = (name) => new RegExp(`(?<![.\\w])${name}[.[]`).test(text);
  const names = BROWSER_GLOBALS.filter((x) => isUsed(x) && !text.includes(`typeof ${x}`));
  for (const name of names) globalThis[name] ??= globalThis;
  return names;
}

function isModule(file) {
  if (/\.[mc][jt]s$/i.test(file)) return /\.m.s$/i.test(file);
  const folders = requireFrom(path.dirname(file)).resolve.paths("x").map(path.dirname);
  const project = folders.find((x) => fs.existsSync(`${x}/package.json`));
  return Boolean(project) && manifestOf(project).type === "module";
}

// Enables the project's loader, if the file is or imports TypeScript; returns which that is.
async function enableLoader(file) {
  const imports = () => NEEDS_LOADER.test(fs.readFileSync(file, "utf8"));
  if (!/\.[mc]?ts$/i.test(file) && (file.includes("node_modules") || !imports())) return {};
  const find = (name) => {
    try {
      const paths = [path.dirname(file), START];
      return createRequire(file).resolve(name, { paths });
    } catch {
      return null;
    }
  };
  const loader = find("tsx");
  if (loader) {
    await import(pathToFileURL(loader));
    return { loader };
  }
  const compiler = !isModule(file) && find("ts-node/register/transpile-only");
  if (compiler) {
    process.env.TS_NODE_CWD = path.dirname(file); // where it seeks tsconfig.json
    createRequire(file)(compiler);
    return { compiler };
  }
  const hooks = find("ts-node/esm");
  if (hooks) register(pathToFileURL(hooks));
  return hooks ? { hooks } : {};
}

// `root` is what an adapter would import: the default export, if that holds all the others.
async function loadLibrary(source, resolve, beforeImport) {
  const url = urlOf(source, resolve);
  const file = fileURLToPath(url);
  if (source.stands_in) register("./node_stand_ins.mjs", import.meta.url);
  const loader = await enableLoader(file);
  const globals = source.stands_in ? provideGlobals(file) : [];
  beforeImport?.();
  const exported = loader.compiler ? { default: createRequire(file)(file) } : await import(url);
  const main = exported.default;
  const isHeld = ([name, x]) => x === main || x === main[name] || name === "__esModule";
  const isDefault = Object(main) === main && Object.entries(exported).every(isHeld);
  const stem = path.parse(source.file ?? "").name;
  return {
    exported,
    root: isDefault ? main : exported,
    title: (source.module ?? stem).replaceAll(".", "_"),
    version: source.module && packageVersion(source.module),
    how: {
      ...{ module: source.module, attribute: source.attribute, file, globals },
      ...{ ...loader, installed: url.includes("/node_modules/") },
      access: isDefault ? "default" : "attribute",
    },
  };
}

// `written` is an adapter that discovery made, which lacks only the import of its library.
export async function load(source, { adapter: written, may_start }, resolve, guard) {
  if (source.builtin) return loadBuiltin(source.file, resolve);
  const library = await loadLibrary(source, resolve, () => guard?.turnOn(may_start));
  if (!written) return library;
  globalThis[Symbol.for("library")] = library.root;
  const head = `const ${written.alias} = globalThis[Symbol.for("library")];`;
  return { ...library, exported: await importText(head + written.source, "adapter") };
}

// Node.js runs such code only through a loader: an import has no suffix, or is that of a type.
function isForBundler(error, file) {
  const lacksSuffix = /^Cannot find module '.*\/[\w-]+' imported/.test(error?.message);
  const isType = /\.[mc]?ts$/i.test(file) && /does not provide an export/.test(error?.message);
  return lacksSuffix || isType || error?.code === "ERR_UNSUPPORTED_DIR_IMPORT";
}

export function explainFailure(error, file) {
  if (error?.unknown) return { ...error, error: error.message };
  const missing = /^Cannot find (?:package|module) '([@\w][^':]*)'/.exec(error?.message)?.[1];
  const frames = [...String(error?.stack).matchAll(/(file:\/\/\S+?):(\d+)/g)];
  const ours = new URL(".", import.meta.url).href;
  let places = frames
    .filter(([, url]) => !url.startsWith(ours) && !url.includes("[eval"))
    .map(([, url, line]) => `${fileURLToPath(url)}:${line}`);
  if (error instanceof SyntaxError && !places.length && file) {
    // Node names the line of a module's syntax error only when it dies of it.
    const report = spawnSync(process.execPath, ["--check", file], { encoding: "utf8" }).stderr;
    places = report.match(/^.+:\d+$/m) ?? [];
  }
  return {
    error: missing ? `cannot find the npm package ${missing}` : describeError(error),
    missing,
    places: places.length ? places.slice(0, 1) : [file].filter(Boolean),
    needs_file: error?.code === "ENOENT",
    needs_loader: /UNKNOWN_FILE_EXTENSION|TYPESCRIPT|TYPE_STRIPPING/.test(error?.code) || isForBundler(error, file),
  };
}
