"""Checks one function, for the tests that look at its findings."""

import subprocess
import sys

from rotcheck.suite import check


def report_of(function, name=None, settings=None, **options):
    subject = {name or function.__name__: function, **(settings or {})}
    return check(subject, **{"samples": 1500} | options)


def findings_of(function, name=None, settings=None, **options):
    return report_of(function, name, settings, **options).functions[0].findings


def finding_of(function, name=None, settings=None, **options):
    (finding,) = findings_of(function, name, settings, **options)
    return finding


def before_and_after_mending(folder, faulty, name, sound, **options):
    """The worst finding of a function of the zoo, and its reproducer's runs on it and on the
    sound one. `faulty` and `sound` name the zoo's modules."""
    adapter, operation = folder / "adapter.py", name.partition("__")[0]
    start = f"import sys\nsys.path += {sys.path!r}\nfrom zoo import {faulty}, {sound}"
    adapter.write_text(f"{start}\ndef {operation}(*x): return {faulty}.{name}(*x)")
    worst = check(adapter, **options).causes[0].finding
    command = [sys.executable, "-B", "-c", worst.reproducer]
    before = subprocess.run(command, capture_output=True, text=True)
    adapter.write_text(f"{start}\n{operation} = {sound}.SOUND[{operation!r}]")
    return worst, before, subprocess.run(command, capture_output=True, text=True)
