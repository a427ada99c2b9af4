import pytest

from app.domain.quantities import MassUnit
from app.language.catalogue import Language
from app.language.wording import Wording
from app.web.kept_markup import kept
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
