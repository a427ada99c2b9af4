"""Every text has its French, and the French takes the same figures."""

from string import Formatter

import pytest

from app.language.catalogue import Language
from app.language.extraction import read_catalogue, source_texts

TRANSLATED = [language for language in Language if language is not Language.ENGLISH]


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_text_is_translated_and_no_other(language):
    """Run `make messages`, then fill in the empty entries."""
    catalogue = read_catalogue(language)
    translated = {x.id for x in catalogue if x.id and all(forms(x.string)) and not x.fuzzy}
    texts = source_texts()

    assert len(texts) > 3_000
    assert sorted(map(str, texts.keys() ^ translated)) == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_has_the_placeholders_of_its_text(language):
    differing = [
        message.id
        for message in read_catalogue(language)
        for english, translation in zip(forms(message.id), forms(message.string), strict=True)
        if english and placeholders(english) - {"count"} != placeholders(translation) - {"count"}
    ]

    assert differing == []
