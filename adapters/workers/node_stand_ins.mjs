// Hooks that stand in for the packages which the user's modules import, and which are missing.
// Any use of a stand-in throws, so that it takes no part in a result.

import fs from "node:fs";

const STATIC_IMPORT = /^\s*(?:import|export)\b([^;"'()=]*)["']([^"']+)["']/gm;

export async function resolve(specifier, context, next) {
  try {
    return await next(specifier, context);
  } catch (error) {
    const parent = context.parentURL ?? "";
    const isUsers = parent.startsWith("file:") && !parent.includes("/node_modules/");
    const isPackage = /^[@\w]/.test(specifier) && error.code === "ERR_MODULE_NOT_FOUND";
    const clauses = isUsers && isPackage ? importsOf(new URL(parent), specifier) : [];
    if (!clauses.length) throw error; // an import() may have its own way to do without
    const text = standIn(specifier, clauses);
    return { url: `data:text/javascript,${encodeURIComponent(text)}`, shortCircuit: true };
  }
}

function importsOf(file, specifier) {
  const text = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
  const clauses = [...text.matchAll(STATIC_IMPORT)].filter((x) => x[2] === specifier);
  return clauses.map(([, clause]) => {
    const namespace = /\*\s*as\s+(\w+)/.exec(clause)?.[1];
    return namespace ? text.match(new RegExp(`\\b${namespace}\\.\\w+`, "g"))?.join(" ") : clause;
  });
}

// Returns a module that exports every word of the clauses.
function standIn(specifier, clauses) {
  const need = JSON.stringify(`it needs ${specifier}, which is not installed`);
  const names = new Set(["default", ...(clauses.join(" ").match(/[A-Za-z_$][\w$]*/g) ?? [])]);
  names.delete("then"); // which `import()` would call
  return `
    const refuse = () => { throw Object.assign(new Error(${need}), { name: "StandInError" }); };
    const traps = { get: refuse, set: refuse, has: refuse, apply: refuse, construct: refuse };
    const standIn = new Proxy(function () {}, traps);
    export { ${[...names].map((name) => `standIn as ${name}`).join(", ")} };`;
}
