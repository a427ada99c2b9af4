"""Keep the answers to a year's questions, so that no later year asks them."""

from dataclasses import replace

from sqlalchemy import delete

from app.domain.errors import InputError
from app.domain.ledgers.catalogue import code_key, spelling_key
from app.domain.ledgers.ledger import LineRole
from app.domain.ledgers.matching import with_pack
from app.domain.ledgers.materials import Material
from app.domain.ledgers.questions import LedgerQuestion, word_question
from app.domain.ledgers.units import PackSize
from app.domain.messages import msg
from app.records.database import Transaction
from app.records.ledgers.books import Books
from app.records.ledgers.site_list import save_material
from app.records.tables.ledgers import LedgerAnswer

_MOST_SPELLINGS = 10


class LedgerAnswers:
    """For one form. `books` were read `to_change`."""

    def __init__(self, db: Transaction, books: Books) -> None:
        self._db, self._listed, self._year = db, books.listed, books.declaration.year
        # The first answer about another site's product makes it this site's own, under a new id.
        self._moved: dict[int, int] = {}

    def word(self, question: LedgerQuestion, role: LineRole) -> None:
        if question.word is None or role not in word_question(question.word, self._year)[1]:
            raise InputError(msg("Choose one of the options."), field=question.key)
        keeper = self._listed.keeper
        self._db.merge(
            LedgerAnswer(
                facility_id=keeper.facility_id, term=keeper.term, key=question.subject, role=role
            )
        )

    def new(self, question: LedgerQuestion, facts: Material) -> None:
        save_material(self._db, self._listed, None, self._claiming(facts, question))

    def same(self, question: LedgerQuestion, material_id: int) -> None:
        if material_id not in self._listed.catalogue.materials:
            raise InputError(msg("Choose one of the options."), field=question.key)
        self._save(material_id, self._claiming(self._material(material_id), question))

    def facts(self, question: LedgerQuestion, facts: Material) -> None:
        material_id = question.material_id or 0
        old = self._material(material_id)
        self._save(material_id, old.updated_by(replace(facts, name=old.name)))

    def pack(self, question: LedgerQuestion, size: PackSize) -> None:
        material_id = question.material_id or 0
        material = self._material(material_id).known_as(codes=(question.items[0].code,))
        self._save(material_id, with_pack(material, question.items[0], size))

    def _claiming(self, material: Material, question: LedgerQuestion) -> Material:
        """With the question's code or name, which no other keeps, so that it is not asked again."""
        code, listed = question.items[0].code, self._listed
        names = tuple(dict.fromkeys(item.name for item in question.items))[:_MOST_SPELLINGS]
        claimed = material.known_as(codes=(code,), names=names)
        for other_id in listed.catalogue.claimants(code, question.name) & listed.own.keys():
            other = listed.material(other_id)
            if other != material:
                save_material(self._db, listed, other_id, _without(other, code, question.name))
        if not code and listed.catalogue.has_name(question.name):
            spellings = tuple(dict.fromkeys((*claimed.spellings, question.name)))
            return replace(claimed, spellings=spellings)
        return claimed

    def _material(self, material_id: int) -> Material:
        return self._listed.material(self._moved.get(material_id, material_id))

    def _save(self, material_id: int, material: Material) -> None:
        current_id = self._moved.get(material_id, material_id)
        self._moved[material_id] = save_material(self._db, self._listed, current_id, material)


def forget_answer(db: Transaction, books: Books, key: str) -> None:
    keeper = books.listed.keeper
    db.execute(
        delete(LedgerAnswer).filter_by(facility_id=keeper.facility_id, term=keeper.term, key=key)
    )


def _without(material: Material, code: str, name: str) -> Material:
    if code:
        codes = (each for each in material.codes if code_key(each) != code_key(code))
        return replace(material, codes=tuple(codes))
    spellings = (each for each in material.spellings if spelling_key(each) != spelling_key(name))
    return replace(material, spellings=tuple(spellings))
