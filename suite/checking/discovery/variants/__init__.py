"""Adds to an adapter the other ways to make each call, which show what its own plan hides."""

from collections.abc import Iterator
from dataclasses import replace

from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import CallPlan
from ...plans.functions import FunctionInfo, Variant
from ...subjects.interface import SubjectInfo
from . import in_compiled_code, in_scripts


def with_variants(adapter: Adapter) -> Adapter:
    """Return the adapter that is run: each variant is one more of its functions."""
    variants = [
        replace(function, name=variant.wrapper, plan=plan, variant_of=(function.name, variant))
        for function in adapter.functions
        for variant, plan in _variants(function)
    ]
    return replace(adapter, functions=[*adapter.functions, *variants])


def folded(info: SubjectInfo, hosted: Adapter) -> SubjectInfo:
    """Return what the handshake says, with each variant moved into the function that it varies."""
    owners = {x.name: x.variant_of for x in hosted.functions if x.variant_of}

    def with_own(function: FunctionInfo) -> FunctionInfo:
        own = [variant for name, variant in owners.values() if name == function.name]
        return replace(function, variants=tuple(own))

    return replace(
        info, functions=tuple(with_own(x) for x in info.functions if x.name not in owners)
    )


def _variants(function: AdapterFunction) -> Iterator[tuple[Variant, CallPlan]]:
    plan = function.plan
    if len(plan.members) != 1:
        return
    plans = in_scripts.plans if plan.result else in_compiled_code.plans
    for purpose, argument, varied in plans(plan, function.operation):
        wrapper = f"{function.name}__{purpose}" + (f"_{argument + 1}" if argument else "")
        yield Variant(purpose, wrapper, argument), varied
