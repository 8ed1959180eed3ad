// Calls a JavaScript function on rows of numbers and watches what it does.

import path from "node:path";

import { Stopped } from "./node_guard.mjs";

// A batch of 3 or 4 can be mistaken for one matrix or quaternion; only mode "whole" tests that.
const LARGEST_AMBIGUOUS_BATCH = 4;
const MESSAGE_LENGTH = 300;
const BORDER_ROUNDING = 1e-5; // it may have been computed in float32

class NotARotation extends Error {}

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);
const isList = (value) => Object(value) === value && Symbol.iterator in value;
const range = (start, stop) => Array.from({ length: stop - start }, (_, n) => start + n);

export function describeError(error) {
  const text = error instanceof Error ? String(error) : `threw ${String(error)}`;
  return text.slice(0, MESSAGE_LENGTH);
}

function fault(error) {
  if (error instanceof Stopped) return { kind: "stopped", error: `tried to ${error.message}` };
  if (error instanceof NotARotation) return { kind: "not_a_rotation", error: error.message };
  const frame = /^\s+at .*?([^\s(]+):(\d+):\d+\)?$/m.exec(error?.stack);
  const place = frame ? ` (${path.basename(frame[1])}:${frame[2]})` : "";
  return { kind: "exception", error: describeError(error) + place };
}

// Appends the numbers of nested lists, but gives up soon on one that is too long or too deep.
function flatten(value, numbers, most, depth = 4) {
  if (typeof value === "number") {
    numbers.push(value);
  } else if (depth && isList(value)) {
    for (const item of value) if (flatten(item, numbers, most, depth - 1).length > most) break;
  } else {
    const what = value == null ? String(value) : `a value of type ${typeof value}`;
    throw new NotARotation(`returned ${what} where numbers are expected`);
  }
  return numbers;
}

// Of a homogeneous matrix that only rotates, the part that does.
function unbordered(result) {
  if (result?.length !== 4 || !Array.from(result).every((row) => row?.length === 4)) return result;
  const border = [0, 1, 2, 3].flatMap((n) => [result[3][n], result[n][3]].map((x) => x - (n === 3)));
  if (border.some((x) => Math.abs(x) > BORDER_ROUNDING)) {
    throw new NotARotation("returned a 4 by 4 matrix whose border is not 0, 0, 0, 1");
  }
  return [0, 1, 2].map((n) => Array.from(result[n]).slice(0, 3));
}

// Those of one row, as numbers and nested arrays.
export function argumentsOf({ takes, count }, payload, row) {
  let offset = (row * payload.length) / count - 8;
  const next = ([length, ...rest]) =>
    length ? Array.from({ length }, () => next(rest)) : payload.readDoubleLE((offset += 8));
  return takes.map(next);
}

function largestChange(before, after) {
  const [was, now] = [before, after].map((values) => values.flat(3));
  const size = Math.max(...was.map((x, n) => Math.abs(x - now[n])));
  return Number.isFinite(size) && was.length === now.length ? size : Number.MAX_VALUE;
}

class CallRunner {
  constructor(bound, request, payload) {
    Object.assign(this, { bound, request, payload });
    this.width = payload.length / 8 / request.count;
    this.size = request.gives.map(sizeOf).reduce((a, b) => a + b);
    this.isPair = request.gives.length === 2;
    this.inputs = new DataView(payload.buffer, payload.byteOffset, payload.length);
    this.outputs = new DataView(new ArrayBuffer(8 * this.size * request.count));
    this.reply = { errors: [] };
  }

  input(index) {
    return this.inputs.getFloat64(8 * index, true);
  }

  arguments(row) {
    return argumentsOf(this.request, this.payload, row);
  }

  noteMutation(row, values) {
    if (this.reply.mutated?.[0] <= row) return;
    let column = 0;
    const isSame = (value) =>
      Array.isArray(value)
        ? value.length > 2 && value.every(isSame)
        : Object.is(value, this.input(row * this.width + column++));
    let start = 0;
    for (const [place, shape] of this.request.takes.entries()) {
      const stop = start + sizeOf(shape);
      if (values[place]?.length !== shape[0] || !isSame(values[place]) || column !== stop) {
        this.reply.mutated = [row, start];
        this.reply.largest_change = largestChange(this.arguments(row), values);
        return;
      }
      start = stop;
    }
  }

  keep(row, result) {
    const isTurned = this.isPair && result?.length === 2 && isList(result[1]);
    const whole = this.size === 9 ? unbordered(result) : result;
    const numbers = flatten(isTurned ? [result[1], result[0]] : whole, [], this.size);
    if (numbers.length !== this.size) {
      const count = numbers.length > this.size ? "too many" : numbers.length;
      throw new NotARotation(`returned ${count} numbers where ${this.size} are expected`);
    }
    numbers.forEach((x, n) => this.outputs.setFloat64(8 * (row * this.size + n), x, true));
  }

  async runRows() {
    for (let row = 0; row < this.request.count; row++) {
      const values = this.arguments(row);
      try {
        const result = this.bound(...values);
        this.keep(row, result instanceof Promise ? await result : result);
      } catch (error) {
        this.reply.errors.push({ row, ...fault(error) });
      }
      this.noteMutation(row, values);
    }
  }

  // Makes a call for each row, and only then reads their results.
  async runLate() {
    const { batch, count } = this.request;
    try {
      const results = [];
      for (const row of range(0, count)) {
        const values = this.arguments(row);
        results.push(await this.bound(...(batch ? values.map((value) => [value]) : values)));
      }
      results.forEach((result, row) => this.keep(row, batch ? result[0] : result));
    } catch (error) {
      this.reply.errors = range(0, count).map((row) => ({ row, ...fault(error) }));
    }
  }

  // A batched function takes a list for each argument, and returns a list of results.
  async tryBatch(rows) {
    const values = rows.map((row) => this.arguments(row));
    try {
      const results = await this.bound(...values[0].map((_, n) => values.map((row) => row[n])));
      if (results?.length !== rows.length) {
        throw new NotARotation(`returned no list of ${rows.length} result(s)`);
      }
      rows.forEach((row, n) => this.keep(row, results[n]));
      return null;
    } catch (error) {
      return fault(error);
    } finally {
      rows.forEach((row, n) => this.noteMutation(row, values[n]));
    }
  }

  async runBatch() {
    const rows = range(0, this.request.count);
    const isWhole = this.request.mode === "whole";
    const isTried = isWhole || rows.length > LARGEST_AMBIGUOUS_BATCH;
    const failure = isTried ? await this.tryBatch(rows) : null;
    if (isTried && !failure) return;
    for (const row of rows) {
      const own = isWhole ? failure : await this.tryBatch([row]);
      if (own) this.reply.errors.push({ row, ...own });
    }
    if (failure && !this.reply.errors.length) this.reply.batch_error = failure;
  }
}

// Returns the reply and its payload. Inputs and outputs are little-endian float64.
export async function runCall(bound, request, payload) {
  const call = new CallRunner(bound, request, payload);
  if (request.mode === "late") await call.runLate();
  else await (request.batch ? call.runBatch() : call.runRows());
  return [call.reply, Buffer.from(call.outputs.buffer)];
}
