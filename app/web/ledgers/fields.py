"""Read a material's fields, as a file's cells are read, and the answers to a page of questions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from app.domain.errors import InputError
from app.domain.ledgers.ledger import LineRole
from app.domain.ledgers.materials import Material, Span, typical_contents
from app.domain.ledgers.questions import LedgerQuestion, LedgerTopic
from app.domain.messages import Message, msg
from app.formats.ledgers import facts
from app.formats.ledgers.dates import read_day
from app.formats.ledgers.facts import whole_size_in
from app.formats.ledgers.product_list import listed
from app.records.ledgers.answers import LedgerAnswers
from app.records.ledgers.books import Books
from app.serving.refusals import too_long
from app.web.forms import LONGEST_LINE, LONGEST_TEXT, FormError, one_of
from app.web.visit import Visit


def _line(text: str) -> str:
    if len(text) > LONGEST_LINE:
        raise InputError(too_long(LONGEST_LINE))
    return " ".join(text.split())


_READERS: dict[str, Callable[[str], object]] = {
    "name": _line,
    "code": listed,
    "spellings": listed,
    "supplier": _line,
    "solvent_pct": facts.read_pct,
    "solvent_g_l": facts.read_g_l,
    "density_kg_l": facts.read_density,
    "solids_pct": facts.read_pct,
    "packs": facts.read_packs,
    "composition": facts.read_composition,
    "statements": _line,
    "sheet_date": read_day,
    "flow": partial(one_of, ("O6", "O8")),
    "typical": partial(one_of, typical_contents()),
}


def read_material(visit: Visit, *, prefix: str = "", name: str = "") -> Material:
    """Raises `FormError`, with every field that is wrong."""
    values: dict[str, Any] = {"name": name}
    problems: dict[str, Message] = {}
    for field, read in _READERS.items():
        text = visit.text(prefix + field)
        try:
            if len(text) > LONGEST_TEXT:
                raise InputError(too_long(LONGEST_TEXT))
            values |= {field: read(text)} if text else {}
        except InputError as error:
            problems[prefix + field] = error.message
    if not values["name"]:
        problems.setdefault(f"{prefix}name", msg("This is needed. Fill it in."))
    material = Material(codes=values.pop("code", ()), **values)
    if material.typical and material.has_content:
        problems[f"{prefix}typical"] = msg("Give your own content or a typical one, not both.")
    if problems:
        raise FormError(problems)
    if material.typical:
        return replace(
            material, solvent_pct=Span.at(typical_contents()[material.typical].solvent_pct)
        )
    return material


def save_answers(visit: Visit, books: Books) -> int:
    """How many there were. A blank one is asked again.

    With one that is wrong, none is kept and the form shows them all.
    """
    answers, problems, count = LedgerAnswers(visit.db, books), dict[str, Message](), 0
    shown, rest = set(visit.form.getlist("asked")), visit.typed("rest")
    # "All the others" must not reach products from a file that came after the page.
    covers_all = rest == "all" and visit.typed("open") == str(len(books.tally.questions))
    for question in books.tally.questions:
        try:
            if question.key in shown and _answer(visit, answers, question):
                count += 1
            elif question.may_hold_none and (covers_all or (rest and question.key in shown)):
                answers.new(question, Material(name=question.name, holds_solvent=False))
                count += 1
        except FormError as error:
            problems |= error.problems
        except InputError as error:
            problems[error.field or question.key] = error.message
    if problems:
        raise FormError(problems)
    if not count:
        raise InputError(msg("Answer at least one question."), field="questions")
    return count


def _answer(visit: Visit, answers: LedgerAnswers, question: LedgerQuestion) -> bool:
    said = visit.text(question.key)[:LONGEST_LINE]
    if question.topic in (LedgerTopic.UNKNOWN, LedgerTopic.FACTS):
        return _about_material(visit, answers, question, said)
    if question.topic is LedgerTopic.GONE and (same := _same_as(visit, question)) is not None:
        # It beats a ticked option, which a browser offers no way to clear.
        answers.same(question, same)
        return True
    if said and question.word:
        answers.word(question, LineRole(one_of(tuple(LineRole), said)))
    elif said:
        sized = whole_size_in(said)
        if sized is None:
            raise InputError(msg("Give a figure and its unit, such as 200 L or 25 kg."))
        answers.pack(question, sized[0])
    return bool(said)


def _about_material(
    visit: Visit, answers: LedgerAnswers, question: LedgerQuestion, said: str
) -> bool:
    name = question.name or question.subject
    blank, same = Material(name=name), _same_as(visit, question)
    facts = read_material(visit, prefix=f"{question.key}_", name=name)
    given = (said == "none", same is not None, facts != blank)
    if sum(given) > 1:
        raise InputError(msg("Give one answer about {name}, and clear the other.", name=name))
    if same is not None:
        answers.same(question, same)
    elif any(given):
        facts = replace(facts, holds_solvent=said != "none")
        (answers.new if question.topic is LedgerTopic.UNKNOWN else answers.facts)(question, facts)
    return any(given)


def _same_as(visit: Visit, question: LedgerQuestion) -> int | None:
    """0 is the id of nothing, so it is refused."""
    same = str(visit.typed(f"{question.key}_same", ""))
    is_id = same.isascii() and same.removeprefix("-").isdecimal() and len(same) < 12
    return int(same) if is_id else 0 if same else None
