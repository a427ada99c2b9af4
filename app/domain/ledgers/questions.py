"""What the records leave open. Each question is asked once, and its answer kept with the list."""

import hashlib
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from app.domain.ledgers.ledger import DoubtfulWord, Item, LineDoubt, LineRole
from app.domain.messages import Message, msg


class LedgerTopic(StrEnum):
    WORD = "word"
    UNKNOWN = "unknown"
    FACTS = "facts"
    """A listed material lacks its content, its density or its flow."""
    PACK = "pack"
    GONE = "gone"
    """Last year ended with a stock of a product that this year's files do not have."""


@dataclass(slots=True, kw_only=True)
class LedgerQuestion:
    topic: LedgerTopic
    subject: str
    """With the topic, it tells this question from any other."""
    material_id: int | None = None
    word: DoubtfulWord | None = None
    lacks: tuple[str, ...] = ()
    """Of an unknown waste, the flow alone where its notes give their own contents."""
    items: list[Item] = field(default_factory=list)
    places: list[tuple[int, int]] = field(default_factory=list)
    """Each item's file, and its place there."""

    @property
    def key(self) -> str:
        return "q" + hashlib.sha256(f"{self.topic} {self.subject}".encode()).hexdigest()[:12]

    @property
    def name(self) -> str:
        return next(
            (item.name for item in self.items if item.name),
            self.items[0].code if self.items else "",
        )

    @property
    def may_hold_none(self) -> bool:
        """Whether an answer for all the rest covers it. A note's own analysis rules that out."""
        return self.topic is LedgerTopic.UNKNOWN and not any(
            item.solvent_pct for item in self.items
        )

    @property
    def line_count(self) -> int:
        return sum(item.line_count for item in self.items)

    @property
    def quantities(self) -> dict[str, Decimal]:
        """By unit, as the files have them."""
        sums: dict[str, Decimal] = {}
        for item in self.items:
            sums[item.unit] = sums.get(item.unit, Decimal(0)) + item.quantity
        return sums


def word_question(word: DoubtfulWord, year: int) -> tuple[Message, dict[LineRole, Message]]:
    """What to ask, and the answers on offer."""
    text, no_goods = word.text, msg("No goods moved: leave them out")
    moves = {
        LineRole.COUNTED: msg("Count them, with the sign that they have"),
        LineRole.RETURNED: msg("Goods went back: take them off"),
        LineRole.LEFT_OUT: no_goods,
    }
    match word.doubt:
        case LineDoubt.TYPE:
            # Goods issued to production did move, and must be left out too.
            moves[LineRole.LEFT_OUT] = msg("Neither bought nor sent back: leave them out")
            return msg("What are the lines marked “{word}”?", word=text), moves
        case LineDoubt.CREDIT:
            return msg("What are the lines with a quantity above zero and a value below?"), moves
        case LineDoubt.INVOICED:
            question = msg("Some products have both goods receipts and invoices. Which is true?")
            return question, {
                LineRole.LEFT_OUT: msg("The invoices are for those receipts: leave them out"),
                LineRole.COUNTED: msg("They are for other deliveries: count both"),
            }
        case LineDoubt.REPEATED:
            question = msg(
                "Some lines have the same date, document, item and quantity as an earlier one. "
                "Which is true?"
            )
            return question, {
                LineRole.LEFT_OUT: msg("They are there twice: count each once"),
                LineRole.COUNTED: msg("They are separate goods: count them all"),
            }
        case LineDoubt.PLANT:
            answers = {LineRole.COUNTED: msg("Yes"), LineRole.LEFT_OUT: msg("No: leave them out")}
            return msg("Are the lines of “{word}” those of this site?", word=text), answers
        case LineDoubt.UNDATED:
            question = msg("No dates were found. Are all the lines of {year}?", year=year)
            return question, {LineRole.COUNTED: msg("Yes")}
        case LineDoubt.PART_YEAR:
            question = msg(
                "A file covers only part of {year}: {span}. If lines are missing, as when a "
                "financial year was exported, upload them first.",
                year=year,
                span=text,
            )
            return question, {LineRole.COUNTED: msg("My files hold all the lines of the year")}
        case LineDoubt.NO_QUANTITY:
            question = msg("Some lines have no quantity. Correct the file, or leave them out.")
            return question, {LineRole.LEFT_OUT: no_goods}
        case LineDoubt.GONE:
            question = msg(
                "Last year ended with a stock of “{name}”, which is not in your files. "
                "What became of it?",
                name=text,
            )
            return question, {
                LineRole.COUNTED: msg("It was used up"),
                LineRole.CLOSING: msg("It is all still in stock"),
                LineRole.RETURNED: msg("It left the site unused"),
            }
        case LineDoubt.NO_OPENING | LineDoubt.NO_CLOSING:
            question = (
                msg("No opening stock is given for {names}. Was there none?", names=text)
                if word.doubt is LineDoubt.NO_OPENING
                else msg("No closing stock is given for {names}. Was there none?", names=text)
            )
            return question, {
                LineRole.COUNTED: msg("There was none"),
                LineRole.LEFT_OUT: msg("There was some: I will type it on the worksheet"),
            }
        case LineDoubt.COUNT_DATE:
            answers = {
                LineRole.OPENING: msg("The stock at the start of {year}", year=year),
                LineRole.CLOSING: msg("The stock at the end of {year}", year=year),
                LineRole.LEFT_OUT: msg("Neither: leave it out"),
            }
            if not text:
                return msg("Which count are the quantities that have no date?"), answers
            return msg("Which count is that of {day}?", day=text), answers
