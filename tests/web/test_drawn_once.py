from markupsafe import Markup

from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording
from app.web.drawn_once import drawn_once


def test_a_block_is_drawn_again_for_another_value_language_or_fact():
    shown, times = [1], iter(range(9))

    def drawn(wording, value, *facts):
        return drawn_once(wording, value, *facts, caller=lambda: Markup(next(times)))

    assert [drawn(ENGLISH, shown, "a", 1), drawn(ENGLISH, shown, "a", 1)] == ["0", "0"]
    assert drawn(ENGLISH, [2], "a", 1) == "1"
    assert drawn(ENGLISH, [3], "a", 1) == "2"
    assert drawn(Wording(Language.FRENCH), shown, "a", 1) == "3"
    assert drawn(ENGLISH, shown, "a", 2) == "4"
