// Reads a function's parameters from its source text.

const CLOSERS = { "(": ")", "[": "]", "{": "}" };
// How a compiler writes a default for older engines.
const COMPILED_DEFAULT = /([\w$]+) = arguments\.length > (\d+) && .*? : ([^;]*);/g;

export function isClass(thing) {
  if (typeof thing !== "function") return false;
  const methods = Object.getOwnPropertyNames(thing.prototype ?? {});
  return /^class\b/.test(thing) || methods.some((name) => name !== "constructor");
}

// The items between a bracket and its partner, and where they end.
function items(text, start) {
  const [found, open] = [[""], [CLOSERS[text[start]]]];
  let at = start + 1;
  for (; at < text.length; at++) {
    const character = text[at];
    if (CLOSERS[character]) open.push(CLOSERS[character]);
    else if (character === open.at(-1)) open.pop();
    if (!open.length) break;
    if (character === "," && open.length === 1) found.push("");
    else found[found.length - 1] += character;
  }
  return [found.map((item) => item.trim()).filter(Boolean), at];
}

// { parameters: [{ name, default }], more, body }; `more` if it may take any number besides.
export function signature(member) {
  let text = String(member).replace(/\/\*.*?\*\/|\/\/.*?$/gms, "");
  if (/^class\b/.test(text)) {
    const start = text.search(/\bconstructor\s*\(/);
    const parent = Object.getPrototypeOf(member);
    if (start < 0) return signature(parent === Function.prototype ? () => {} : parent);
    text = text.slice(start);
  }
  const lone = text.match(/^(?:async\s+)?([\w$]+)\s*=>/);
  const [listed, end] = lone ? [[lone[1]], lone[0].length] : items(text, text.indexOf("("));
  const parameters = listed
    .filter((item) => !item.startsWith("..."))
    .map((item) => /^(?:([^\s=[{]+)|[[{].*?[\]}])\s*(?:=\s*(.*))?$/s.exec(item) ?? [])
    .map(([, name = "_", value = null]) => ({ name, default: value }));
  const body = text.slice(end).replace(COMPILED_DEFAULT, (all, name, place, value) => {
    if (Number(place) === parameters.length) parameters.push({ name, default: value });
    return "";
  });
  const more = parameters.length < listed.length || /\[native code\]|\barguments\b/.test(body);
  return { parameters, more, body };
}

// Returns the value of a literal boolean, number or string; null for any other expression.
export function literalOf(text) {
  if (/^(true|false|![01])$/.test(text)) return text === "true" || text === "!0";
  if (/^(["']).*\1$/.test(text)) return text.slice(1, -1);
  return Number.isFinite(Number(text)) ? Number(text) : null;
}

// Returns whether the code computes with a parameter unchecked, so that it cannot be left out.
export function isNeeded(name, body) {
  const it = `(?<![\\w$.])${name.replaceAll("$", "\\$")}(?![\\w$])`;
  const test = `(!|typeof |if ?\\( ?|(undefined|null|void 0) ?[=!]==? ?)${it}`;
  const guard = `${it} ?(\\?|\\|\\||&&|[=!]==? ?(undefined|null|void 0))`;
  const use = `${it} ?([-+*/<>[]|\\.\\w)|[-+*/<>]=? ?${it}|(Math\\.\\w+\\( ?|[\\]}] ?= ?)${it}`;
  return new RegExp(use).test(body) && !new RegExp(`${test}|${guard}`).test(body);
}

// Returns the names of the properties that a class's constructor gives each instance.
export function setByConstructor(cls) {
  const { body } = signature(cls);
  const start = body.indexOf("{");
  const own = start < 0 ? "" : body.slice(start, items(body, start)[1]);
  const found = own.matchAll(/\bthis\.([\w$]+) ?=[^=]|defineProperty\( ?this, ?["']([\w$]+)/g);
  return [...new Set(Array.from(found, ([, assigned, defined]) => assigned ?? defined))];
}

// Returns the words that code puts in quotes.
export function stringsIn(body) {
  return [...new Set(Array.from(body.matchAll(/["']([A-Za-z][\w-]{0,23})["']/g), ([, x]) => x))];
}
