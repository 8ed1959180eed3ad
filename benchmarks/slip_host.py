"""Calls a Python adapter for `slip_calls.py`, through the text form of the subject protocol."""

import json
import runpy
import sys

import numpy as np


def flat(result):
    if isinstance(result, (tuple, list)):
        return [number for part in result for number in flat(part)]
    return np.real_if_close(result).astype(float, casting="same_kind").ravel().tolist()


def call(adapter, request, row):
    """Returns the numbers that a function gives for one row of inputs, or its error."""
    function = adapter[request["function"]]
    batched = adapter.get("BATCH", False)
    is_batched = batched if isinstance(batched, bool) else request["function"] in batched
    arguments = []
    for shape in request["takes"]:
        size = int(np.prod(shape))
        argument, row = np.reshape(row[:size], shape), row[size:]
        if is_batched:
            arguments.append(argument[np.newaxis])
        else:
            arguments.append(argument if shape else float(argument))
    if request["sequence"] is not None:
        labels = getattr(function, "EULER_SEQUENCES", None) or adapter["EULER_SEQUENCES"]
        arguments.append({str(label): label for label in labels}[request["sequence"]])
    try:
        return [repr(number) for number in flat(function(*arguments))]
    except Exception as error:
        return {"error": repr(error)}


def main(path):
    adapter = runpy.run_path(path)
    for line in sys.stdin:
        request = json.loads(line)
        outputs = [call(adapter, request, row) for row in request.get("inputs", [])]
        print(json.dumps({"id": request["id"], "outputs": outputs}), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
