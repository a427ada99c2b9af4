"""Text that is not Unicode does not say which code page it is in. Its letters give a hint."""

import re

from app.domain.messages import Message, msg
from app.formats.numbers import excerpt

# What other code pages turn into, and no Western language writes.
_GARBLED = re.compile(
    # Accents in UTF-8, and the runs that whole other alphabets give.
    r"Ã[^\x00-\x7fÀ-ÿ]|â€|[À-ÿ]{4}|[¡-ÿ]{6}"
    # A sign or a capital inside a word, as in "Bia³ystok" and "SociŽtŽ", but not in "Nm³h".
    r"|[a-z](?!(?<=m)³)[£¥¹³¾¿¯±][a-z]|(?<![^\W\d_])[£¥¯][a-zà-ÿ]{3}|[a-z][ŽŸ]"
)
_NOT_ENGLISH_OR_FRENCH = re.compile(
    r"[^\x00-\x7fàâæçéèêëîïôœùûüÿÀÂÆÇÉÈÊËÎÏÔŒÙÛÜ\xa0«»‘’“”–—…•°²³µ€×±§]|[À-ÿ]{3}"
)
_WORD_BREAK = re.compile(r'[\s,;|"]')
_REACH = 30


def is_garbled(content: bytes) -> bool:
    """Whether reading this as Windows-1252 would plainly give the wrong letters."""
    return bool(_GARBLED.search(content.decode("cp1252", "replace")))


def doubtful_letters(content: bytes) -> Message | None:
    """The first word read as Windows-1252 that another code page may have meant otherwise."""
    text = content.decode("cp1252")
    if not (found := _NOT_ENGLISH_OR_FRENCH.search(text)):
        return None
    at = found.start()
    before = _WORD_BREAK.split(text[max(at - _REACH, 0) : at])[-1]
    after = _WORD_BREAK.split(text[at : at + _REACH])[0]
    return msg(
        "The file does not say how its letters are encoded, so it was read as Western European "
        "text, which gives “{word}”. If that is wrong, save it again as CSV (UTF-8) or XLSX.",
        word=excerpt(before + after),
    )
