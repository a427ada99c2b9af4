"""The stocks that a count leaves out. None is taken for zero until the operator says so."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from app.domain.balance.worksheets.rows import Product
from app.domain.ledgers.ledger import DoubtfulWord, Item, LineDoubt, LineRole
from app.domain.ledgers.questions import LedgerQuestion, LedgerTopic
from app.domain.messages import first_few

_MOST_NAMED = 30
_SIDES = (
    (LineDoubt.NO_OPENING, "opening_stock", "closing_stock"),
    (LineDoubt.NO_CLOSING, "closing_stock", "opening_stock"),
)


@dataclass(slots=True)
class Stocks:
    """Completes the products' rows, which are by material, from the answers that there are."""

    rows: dict[int, Product]
    answers: Mapping[str, LineRole]
    year: int
    questions: list[LedgerQuestion] = field(default_factory=list)
    answered: dict[str, DoubtfulWord] = field(default_factory=dict)

    def settle(self, on_sheets: Mapping[int, Product]) -> None:
        """Until a closing count is in, the stocks are left to the worksheet."""
        traces = (row.trace for row in self.rows.values() if row.trace)
        if not any("closing_stock" in trace.columns for trace in traces):
            return
        for material_id, row in self.rows.items():
            if row.trace and not row.trace.places and row.closing_stock is None:
                self._settle_gone(material_id, on_sheets[material_id].name)
        # A product that is found under another name brings its opening stock with it.
        if not self.questions:
            for doubt, lacking, given in _SIDES:
                self._settle_side(doubt, lacking, given)

    def _settle_gone(self, material_id: int, name: str) -> None:
        row = self.rows[material_id]
        stock = row.opening_stock or Decimal(0)
        question = LedgerQuestion(
            topic=LedgerTopic.GONE,
            subject=self._key(LineDoubt.GONE, [name]),
            material_id=material_id,
            word=DoubtfulWord(LineDoubt.GONE, name),
            items=[Item(name=name, quantity=stock, unit=row.unit or "")],
        )
        if role := self._answer(question):
            self._fill(
                material_id, "closing_stock", stock if role is LineRole.CLOSING else Decimal(0)
            )
            if role is LineRole.RETURNED:
                self._fill(material_id, "returned", stock)

    def _settle_side(self, doubt: LineDoubt, lacking: str, given: str) -> None:
        names = {
            material_id: row.name
            for material_id, row in self.rows.items()
            if getattr(row, lacking) is None and getattr(row, given) is not None
        }
        if not names:
            return
        listed = sorted(names.values())
        shown = ", ".join(first_few(listed, _MOST_NAMED))
        question = LedgerQuestion(
            topic=LedgerTopic.WORD,
            subject=self._key(doubt, listed),
            word=DoubtfulWord(doubt, shown),
        )
        if self._answer(question) is LineRole.COUNTED:
            for material_id in names:
                self._fill(material_id, lacking, Decimal(0))

    def _key(self, doubt: LineDoubt, names: Sequence[str]) -> str:
        return f"{doubt}:{self.year}:{hashlib.sha256(repr(names).encode()).hexdigest()[:16]}"

    def _answer(self, question: LedgerQuestion) -> LineRole | None:
        role = self.answers.get(question.subject)
        if role is None:
            self.questions.append(question)
        elif question.word:
            self.answered[question.subject] = question.word
        return role

    def _fill(self, material_id: int, column: str, amount: Decimal) -> None:
        """It is traced, so that it follows the answer and is not taken for a typed figure."""
        row = self.rows[material_id]
        trace = row.trace and replace(row.trace, columns=(*row.trace.columns, column))
        stock: dict[str, Any] = {column: amount}
        self.rows[material_id] = replace(row, trace=trace, **stock)
