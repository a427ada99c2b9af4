"""The macros that every template may call without importing them.

They are built once for each language, so they learn whose page they draw from `drawing_for`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from jinja2 import Environment

# Each file may call the macros of those before it.
_FILES = ("macros/layout.html", "macros/forms.html", "macros/sorting.html")
_visit: ContextVar[Any] = ContextVar("visit")


class _CurrentVisit:
    def __getattribute__(self, name: str) -> Any:
        return getattr(_visit.get(), name)


def _url(route: str, /, **params: Any) -> Any:
    return _visit.get().url(route, **params)


def share_macros(templates: Environment) -> None:
    """Call it once the environment has its filters and its other globals."""
    templates.globals.update(visit=_CurrentVisit(), url=_url)
    for file in _FILES:
        exported = vars(templates.get_template(file).module)
        templates.globals.update({name: each for name, each in exported.items() if name[0] != "_"})


@contextmanager
def drawing_for(visit: object) -> Iterator[None]:
    token = _visit.set(visit)
    try:
        yield
    finally:
        _visit.reset(token)
