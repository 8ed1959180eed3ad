"""The version of rotcheck itself."""

from functools import cache


@cache
def own_version() -> str:
    from importlib import metadata  # which is slow to import

    return metadata.version("rotcheck")
