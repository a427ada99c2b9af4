import pytest
from markupsafe import Markup

from app.domain.quantities import MassUnit
from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording
from app.web.kept import drawn_once, kept
from app.web.shared_macros import drawing_for
from app.web.templating import environment


def reading(language, *figures):
    pieces = environment(Wording(language)).get_template("operator/balance_pieces.html").module
    return " ".join(kept(pieces.reading, "I1", *figures).striptags().split())


def test_kept_markup_follows_its_arguments_and_its_language():
    english, french = Language.ENGLISH, Language.FRENCH

    assert reading(english, MassUnit.KG, 0, None, None) == "= 0 kg"
    assert reading(english, MassUnit.KG, None, 2018, 2_500) == "2018: 2.5 kg"
    assert reading(english, MassUnit.TONNE, None, 2018, 2_500) == "2018: 0.0025 t"
    assert reading(french, MassUnit.TONNE, None, 2018, 2_500) == "2018 : 0,0025 t"


def test_markup_that_belongs_to_one_person_cannot_be_kept():
    class Someone:
        csrf_token, typed_language = "theirs", "en"

    form_fields = environment(Wording()).globals["form_fields"]
    with drawing_for(Someone()):
        assert "theirs" in form_fields()
        with pytest.raises(LookupError):
            kept(form_fields)


def test_a_block_is_drawn_again_for_another_value_language_or_fact():
    shown, times = [1], iter(range(9))

    def drawn(wording, value, *facts):
        return drawn_once(wording, value, *facts, caller=lambda: Markup(next(times)))

    assert [drawn(ENGLISH, shown, "a", 1), drawn(ENGLISH, shown, "a", 1)] == ["0", "0"]
    assert drawn(ENGLISH, [2], "a", 1) == "1"
    assert drawn(ENGLISH, [3], "a", 1) == "2"
    assert drawn(Wording(Language.FRENCH), shown, "a", 1) == "3"
    assert drawn(ENGLISH, shown, "a", 2) == "4"
