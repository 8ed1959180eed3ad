"""Runs a JavaScript subject in our worker."""

import json
import shlex
import shutil
from dataclasses import dataclass

from .....adapters.workers.messages import Hello, LoadFailure
from ....base.errors import SubjectError
from ...plans.offers import Printer
from ...plans.targets import Launch, Target
from ...subjects.catalogue import WORKERS_FOLDER
from .reproducers import JavaScriptPrinter


@dataclass(frozen=True)
class NodeHost:
    target: Target
    node: str

    @classmethod
    def of(cls, target: Target) -> "NodeHost":
        if not (node := shutil.which("node")):
            raise SubjectError(
                f"{target.name} needs Node.js, but there is no `node` on the PATH. "
                "Install Node.js 20.6 or later."
            )
        return cls(target, node)

    @property
    def launch(self) -> Launch:
        # Only code given on the command line resolves packages from the current directory.
        worker = json.dumps((WORKERS_FOLDER / "node.mjs").as_uri())
        start = f"(await import({worker})).serve((name) => import.meta.resolve(name))"
        return Launch(
            argv=(
                self.node,
                "--input-type=module",
                "--eval",
                start,
                json.dumps(self.target.source),
            ),
            is_worker=True,
            is_contained=not self.target.is_adapter,
            silence_advice="Check that Node.js is version 20.6 or later and can import it.",
        )

    def printer(self, hello: Hello) -> Printer:
        builtin_file = self.target.file if self.target.is_builtin else None
        return JavaScriptPrinter(hello["origin"], builtin_file, hello["single"], hello["top"])

    def advice(self, failure: LoadFailure) -> str:
        if failure.get("needs_loader"):
            needs = "TypeScript, or an import with no suffix, needs a loader in its project"
            return f"{needs}: npm install --save-dev tsx"
        if missing := failure.get("missing"):
            return f"Install it with: {install_command(missing)}"
        return self.target.mending_advice


def install_command(package: str) -> str:
    return f"npm install {shlex.quote(package)}"
