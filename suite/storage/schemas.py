"""The JSON Schemas that ship with the package."""

import json
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parents[1] / "schemas"


def load_schema(name: str) -> dict[str, Any]:
    return dict(json.loads((_FOLDER / f"{name}.json").read_text(encoding="utf-8")))
