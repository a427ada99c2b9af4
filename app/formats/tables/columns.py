"""What a caller expects of a table."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeVar

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, msg
from app.domain.quantities import MassUnit
from app.formats.numbers import excerpt
from app.formats.tables.header_units import mass_unit
from app.formats.tables.limits import LONGEST_TEXT

Value = TypeVar("Value")
_WORD = re.compile(r"[^\W_]+")


class Kind(Enum):
    TEXT = auto()
    CODE = auto()
    """Text that a spreadsheet may have taken for a number, such as an id."""
    YEAR = auto()
    NUMBER = auto()
    """An exact `Decimal`."""
    PERCENT = auto()
    """A `Decimal` too. `45`, `45 %` and a workbook's cell that shows 45% all give 45."""
    MASS = auto()
    """Whole grams. The unit comes from the header, the `MASS_UNIT` column, or the caller."""
    MASS_UNIT = auto()


BELOW = "<"
TRAILING_MINUS = r"-|CR"
"""As `marks`: accounts put the minus sign after the figure."""
NUMERIC_KINDS = (Kind.NUMBER, Kind.PERCENT, Kind.MASS)


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    name: str
    kind: Kind = Kind.TEXT
    aliases: tuple[str, ...] = ()
    """Other headers for it. Case, accents, punctuation and a unit never matter."""
    required: bool = False
    """The table must have this column, and each row a value in it unless `may_be_blank`."""
    may_be_blank: bool = False
    parse: Callable[[str], object] | None = None
    """Turns a `TEXT` or `CODE` cell into its value, or raises `InputError`."""
    labelled: bool = False
    """The name is a symbol that may come with its description, as in "O6 Déchets"."""
    shared: bool = False
    """With years across, one value above the years stands for all of them."""
    blanks: tuple[str, ...] = ()
    """Further ways to write a blank, in lower case."""
    longest: int = LONGEST_TEXT
    label: Message | None = field(default=None, compare=False)
    """What to call it where a person picks a column."""
    adds_up: bool = False
    """A total holds the sum of this `NUMBER`. A `MASS` always adds up."""
    identifies: bool = False
    """It tells one record from another. Only then is a sum a total whatever it is called."""
    unit_column: str | None = None
    """The column that holds this number's unit, which a header or a cell may also show."""
    units: tuple[str, ...] = ()
    """The spellings of the one unit that this number is in. Any other is a question."""
    marks: str = ""
    """A pattern for flags after a number, besides footnote marks. They go to `Row.marks`."""
    part_of: str | None = None
    """The `MASS` that this one and its like add up to."""
    holds_figures: bool = False
    """A `CODE` whose `parse` reads figures, so it may have exponents and a row of units."""
    reword: Callable[[str], str | None] | None = None
    """Rewrites a header that no list of aliases can hold, such as one with a day in it."""

    is_missed: Callable[[set[str]], bool] | None = None
    """Given the columns of a file, whether to overlook this one there would change a result."""
    told_by: tuple[str, ...] = ()
    """Values of its closed list that give it away under a header that is not known."""
    tells: str = ""
    """In a ledger, "day" or "item". Every line gives both, and a total seldom does."""
    bare_names: tuple[str, ...] = ()
    """Headers that it shares with a column in another unit, so they do not say which is meant."""
    last_resorts: tuple[str, ...] = ()
    """Simplified aliases that give it only where no other header does, as "date" does a run."""
    any_will_do: bool = False
    """Of several headers the last gives it, as a line's total follows its price."""
    cell_unit: str = ""
    """What settles a bare name, when every cell ends with it."""
    may_be_bound: bool = False
    """A laboratory may give it as "<2". `Row.marks` then has `BELOW` for it."""
    split_run: Callable[[str], tuple[str, str]] | None = None
    """For the column of runs, which may lie side by side: a header less its run, and the run."""
    is_proper_name: Callable[[str, str], bool] | None = None
    """Whether a row with this id truly has that name, though the name means "total"."""

    @property
    def is_summed(self) -> bool:
        return self.adds_up or self.kind is Kind.MASS


def simplified(text: str) -> str:
    """Lower-case words without accents or punctuation, for comparing what people write."""
    letters = text.replace("%", " pct ").casefold()
    if not letters.isascii():
        apart = unicodedata.normalize("NFKD", letters)
        letters = "".join(char for char in apart if not unicodedata.combining(char))
    return " ".join(_WORD.findall(letters))


def one_of(spellings: Mapping[Value, Sequence[str]]) -> Callable[[str], Value]:
    """A `parse` for a closed list of values. A refusal offers the first spelling of each."""
    values = {simplified(word): value for value, words in spellings.items() for word in words}
    offered = Listing(tuple(words[0] for words in spellings.values()), "or")

    def parse(text: str) -> Value:
        if (word := simplified(text)) in values:
            return values[word]
        raise InputError(
            msg("“{text}” is not known here. Write {known}.", text=excerpt(text), known=offered)
        )

    return parse


yes_or_no = one_of(
    {
        True: ("yes", "y", "oui", "o", "true", "vrai", "1", "x"),
        False: ("no", "n", "non", "false", "faux", "0"),
    }
)


def read_mass_unit(text: str) -> MassUnit:
    """`kg` or `t` in any usual spelling, such as `Tonnes` or `kg/an`."""
    if unit := mass_unit(text):
        return unit
    raise InputError(
        msg("“{text}” is not a unit that can be read here. Use kg or t.", text=excerpt(text))
    )
