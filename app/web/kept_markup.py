"""Draw a macro once for each set of arguments, where a page repeats it on every pause in typing."""

from collections.abc import Hashable
from contextvars import Context
from functools import lru_cache

from jinja2.runtime import Macro

# A dozen pieces for each form that is open.
_MOST_KEPT = 8192


@lru_cache(_MOST_KEPT, typed=True)
def kept(macro: Macro, *arguments: Hashable) -> str:
    """For a macro that was imported without context: each language then has one of its own.

    It is drawn out of reach of `visit` and `url`, so its arguments are all that it can depend on.
    """
    return Context().run(macro, *arguments)
