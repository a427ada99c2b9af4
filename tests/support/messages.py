"""Read messages as a person would."""

from app.language.wording import ENGLISH, NO_BREAK_SPACE


def said(*messages):
    return " ".join(map(ENGLISH.text, messages)).replace(NO_BREAK_SPACE, " ")
