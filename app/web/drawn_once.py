"""Parts of pages that show a frozen or a published value, and so are drawn once."""

from collections.abc import Callable, Hashable
from functools import lru_cache

from markupsafe import Markup

from app.language.wording import Wording


class _Itself:
    """Equal only for the very same object, which it keeps alive."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Itself) and other.value is self.value


def drawn_once(
    wording: Wording, shown: object, *facts: Hashable, caller: Callable[[], Markup]
) -> Markup:
    """For a call block that reads only `shown`, which never changes, and `facts`.

    The first fact names the block. No form belongs in one, as its token is its reader's own.
    """
    drawn = _place(wording, _Itself(shown), facts)
    if not drawn:
        drawn.append(caller())
    return drawn[0]


@lru_cache(64)
def _place(wording: Wording, shown: _Itself, facts: tuple[Hashable, ...]) -> list[Markup]:
    return []
