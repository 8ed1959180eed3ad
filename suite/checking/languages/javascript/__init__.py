"""JavaScript and TypeScript, run by Node.js."""

import re
from pathlib import Path

from ...discovery.language import Explorer, Language
from ...discovery.trial_calls.planner import TrialPlanner
from ...plans.targets import Target
from ...subjects.link import Link
from .adapters import JavaScriptPrograms
from .containers import JavaScriptContainers
from .host import NodeHost
from .packages import NpmPackages

PREFIX = "npm:"  # before a package's name that would otherwise be taken for another


def _explorer(target: Target, link: Link | None) -> Explorer:
    assert link
    hello = link.start()
    programs = JavaScriptPrograms(hello["top"], hello["origin"])
    return TrialPlanner(link, JavaScriptContainers(), programs)


LANGUAGE = Language(
    name="javascript",
    suffixes=(".mjs", ".js", ".cjs", ".ts", ".mts", ".cts"),
    definition=re.compile(
        rb"(?m)^(?:export +(?:default +)?)?(?:function|class) +([A-Za-z]\w*)"
        rb"|^(?:export +const +|(?:module\.)?exports\.)([A-Za-z]\w*) *= *(?:function\b|\(|\w+ *=>)"
    ),
    host=NodeHost.of,
    explorer=_explorer,
    packages=NpmPackages(),
    starters={".mjs": Path(__file__).with_name("starter.mjs.txt")},
)
