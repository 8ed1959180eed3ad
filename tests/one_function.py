"""Checks one function, for the tests that look at its findings."""

from rotcheck.suite import check


def report_of(function, name=None, settings=None, **options):
    subject = {name or function.__name__: function, **(settings or {})}
    return check(subject, **{"samples": 1500} | options)


def findings_of(function, name=None, settings=None, **options):
    return report_of(function, name, settings, **options).functions[0].findings


def finding_of(function, name=None, settings=None, **options):
    (finding,) = findings_of(function, name, settings, **options)
    return finding
