"""Keep what is slow to draw. What it was drawn from is its key, so it is never out of date."""

from collections.abc import Callable, Hashable
from contextvars import Context
from functools import lru_cache
from typing import Any, TypeVar, TypeVarTuple

from markupsafe import Markup

from app.language.wording import Wording

Arguments = TypeVarTuple("Arguments")
Drawing = TypeVar("Drawing")

# A dozen pieces for each form that is open, and two for each row of a list.
_MOST_KEPT = 12_000
# Each holds on to a whole inventory.
_MOST_BLOCKS = 64


def kept(draw: Callable[[*Arguments], Drawing], *arguments: *Arguments) -> Drawing:
    """For a module's function, or a macro that was imported without context.

    It is drawn out of reach of `visit` and `url`, so its arguments are all that it can depend on.
    Each language has macros of its own.
    """
    drawing: Drawing = _drawn(draw, *arguments)
    return drawing


@lru_cache(_MOST_KEPT, typed=True)
def _drawn(draw: Callable[..., Any], *arguments: Any) -> Any:
    return Context().run(draw, *arguments)


def drawn_once(
    wording: Wording, shown: object, *facts: Hashable, caller: Callable[[], Markup]
) -> Markup:
    """For a call block that reads only `facts` and `shown`, a frozen value too large to be a key.

    The first fact names the block. No form belongs in one, as its token is its reader's own.
    """
    drawn = _place(wording, _Itself(shown), facts)
    if not drawn:
        drawn.append(caller())
    return drawn[0]


class _Itself:
    """Equal only for the very same object, which it keeps alive."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Itself) and other.value is self.value


@lru_cache(_MOST_BLOCKS)
def _place(wording: Wording, shown: _Itself, facts: tuple[Hashable, ...]) -> list[Markup]:
    return []
