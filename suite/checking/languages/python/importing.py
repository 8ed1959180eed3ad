"""Prints the statements with which a program imports a Python subject."""

import inspect
import keyword
from collections.abc import Callable, Sequence

from .....adapters.workers.messages import Import
from .....adapters.workers.on_cpu import keep_on_cpu
from ...codegen.calls import alias_for
from .calls import HELPERS, MODULES
from .scripts import Script, text_literal

ADAPTER = "adapter"  # the name under which a program has a module that is called as it is
_BY_PATH = """\
spec = importlib.util.spec_from_file_location("adapter", {file})
{alias} = sys.modules["adapter"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module({alias})"""


def library_alias(top: str) -> str:
    """Return the name under which a written adapter has the library's top-level package."""
    names = (name for name in MODULES if name != top)
    return alias_for(top, [ADAPTER, "list", *names, *HELPERS, *keyword.kwlist])


def import_statements(
    script: Script,
    origin: Import,
    alias: str,
    folders: Sequence[str],
    spell_path: Callable[[str], str],
) -> str:
    """Bind `alias`: if that is `ADAPTER` to the module, and otherwise to its top-level package."""
    lines, module, is_top = [], origin.get("module"), alias != ADAPTER
    if origin.get("on_cpu"):
        lines.append(inspect.getsource(keep_on_cpu).replace(": Any", "").replace(" -> Any", ""))
        lines.append("\nkeep_on_cpu()")
    if folders:
        script.need("sys")
        listed = ", ".join(map(spell_path, folders))
        # They go after the libraries, if a file among them is named after one.
        lines.append(
            f"sys.path += [{listed}]" if origin.get("shadows") else f"sys.path[:0] = [{listed}]"
        )
    if not module:
        script.need("importlib.util", "sys")
        lines.append(_BY_PATH.format(file=spell_path(origin["file"]), alias=alias))
    elif not all(map(is_name, module.split("."))):
        rest = "" if is_top else ', fromlist=["*"]'
        lines.append(f"{alias} = __import__({text_literal(module)}{rest})")
    elif is_top and alias == module.partition(".")[0]:
        lines.append(f"import {module}")
    elif is_top and "." in module:
        lines += [f"import {module}", f"import {module.partition('.')[0]} as {alias}"]
    else:
        lines.append(f"import {module} as {alias}")
    return "\n".join(lines)


def is_name(text: str) -> bool:
    return text.isidentifier() and not keyword.iskeyword(text)
