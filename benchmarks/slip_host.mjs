// Calls a JavaScript adapter for slip_calls.py, through the text form of the subject protocol.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const adapter = await import(pathToFileURL(process.argv[2]));

// Takes the numbers of one argument from the front of the array.
function take(numbers, [length, ...rest]) {
  return length ? Array.from({ length }, () => take(numbers, rest)) : numbers.shift();
}

function flat(result) {
  return result?.length === undefined ? [String(Number(result))] : Array.from(result).flatMap(flat);
}

// Returns the numbers that a function gives for one row of inputs, or its error.
function call(request, row) {
  const body = adapter[request.function];
  const values = request.takes.map((shape) => take(row, shape));
  if (request.sequence !== null) {
    const labels = body.EULER_SEQUENCES ?? adapter.EULER_SEQUENCES;
    const list = Array.isArray(labels) ? labels : Object.keys(labels);
    values.push(list.find((label) => String(label) === request.sequence));
  }
  try {
    return flat(body(...values));
  } catch (error) {
    return { error: String(error) };
  }
}

for (const line of readFileSync(0, "utf8").trim().split("\n")) {
  const request = JSON.parse(line);
  const outputs = (request.inputs ?? []).map((row) => call(request, row));
  console.log(JSON.stringify({ id: request.id, outputs }));
}
