"""Python, with NumPy's arrays or the tensors of PyTorch and JAX."""

import re
from pathlib import Path

from ...discovery.language import Explorer, Language
from ...discovery.trial_calls.planner import TrialPlanner
from ...plans.targets import Target
from ...subjects.link import Link
from .adapters import PythonPrograms
from .containers import PythonContainers
from .host import PythonHost
from .packages import PythonPackages


def _explorer(target: Target, link: Link | None) -> Explorer:
    assert link
    hello = link.start()
    programs = PythonPrograms(hello["top"], hello["origin"])
    return TrialPlanner(link, PythonContainers(), programs)


LANGUAGE = Language(
    name="python",
    suffixes=(".py",),
    option="python",
    definition=re.compile(rb"(?m)^(?:def|class) +([A-Za-z]\w*)"),
    host=PythonHost.of,
    explorer=_explorer,
    packages=PythonPackages(),
    starters={".py": Path(__file__).with_name("starter.py.txt")},
)
