// Finds the files and lines in which functions are defined, which only the inspector knows.

import { Session } from "node:inspector";
import { findSourceMap } from "node:module";
import { fileURLToPath } from "node:url";

// Returns { file, first, last } for each thing; null for one that is no function in a file.
export function spansOf(things) {
  const [session, urls] = [new Session(), new Map()];
  const ask = (method, parameters) => {
    let reply; // a session in its own thread answers at once
    session.post(method, parameters, (_, result) => (reply = result));
    return reply;
  };
  const spanOf = (thing) => {
    if (typeof thing !== "function") return null;
    globalThis.rotcheckThing = thing;
    const { objectId } = ask("Runtime.evaluate", { expression: "rotcheckThing" }).result;
    const { internalProperties } = ask("Runtime.getProperties", { objectId, ownProperties: true });
    const found = internalProperties?.find(({ name }) => name === "[[FunctionLocation]]");
    const { scriptId, lineNumber, columnNumber } = found?.value.value ?? {};
    const url = urls.get(scriptId);
    if (!url?.startsWith("file:")) return null;
    // A loader of TypeScript moves the lines, and leaves a map.
    const mapped = findSourceMap(url)?.findEntry(lineNumber, columnNumber);
    const first = 1 + (mapped?.originalLine ?? lineNumber);
    const lines = Function.prototype.toString.call(thing).split("\n").length;
    return { file: fileURLToPath(url), first, last: first + lines - 1 };
  };
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => urls.set(params.scriptId, params.url));
  ask("Debugger.enable");
  try {
    return things.map(spanOf);
  } finally {
    delete globalThis.rotcheckThing;
    session.disconnect();
  }
}

// Returns the files that are loaded, but for those of installed packages.
export function loadedFiles() {
  const [session, files] = [new Session(), []];
  session.connect();
  session.on("Debugger.scriptParsed", ({ params: { url } }) => {
    if (url.startsWith("file:") && !url.includes("/node_modules/")) files.push(fileURLToPath(url));
  });
  session.post("Debugger.enable");
  session.disconnect();
  return files;
}
