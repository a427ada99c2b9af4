"""What a series shows, as a sentence for its chart's title. It claims no more than is certain."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from app.domain.messages import Listing, Message, Param, Percent, msg
from app.formats.figures.amounts import Amounts
from app.formats.figures.time_series import Caveat, Point, Series

# A change below this is not called a rise or a fall.
STEADY_PCT = 0.5
# Margins may leave a change this unsure, in points, and its size is still given.
_MOST_BLUR_PCT = 1


@dataclass(frozen=True, slots=True)
class OverallMove:
    """From one year to another. Where the figures are known within a margin, so is the change."""

    first: int
    last: int
    least_pct: float
    most_pct: float

    @property
    def finding(self) -> Message | None:
        first, last = self.first, self.last
        if max(-self.least_pct, self.most_pct) < STEADY_PCT:
            return msg(
                "Emissions were about the same in {last} as in {first}", first=first, last=last
            )
        if self.least_pct <= 0 <= self.most_pct:
            return None
        fell = self.most_pct < 0
        if self.most_pct - self.least_pct > _MOST_BLUR_PCT:
            if fell:
                return msg("Emissions fell from {first} to {last}", first=first, last=last)
            return msg("Emissions rose from {first} to {last}", first=first, last=last)
        size = abs(self.least_pct + self.most_pct) / 2
        # A fall of 99.7 % is not one of 100 %.
        share = Percent(size, 0 if 1 <= size < 99 or size > 100 else 1)
        if fell:
            return msg(
                "Emissions fell by {share} from {first} to {last}",
                share=share,
                first=first,
                last=last,
            )
        return msg(
            "Emissions rose by {share} from {first} to {last}", share=share, first=first, last=last
        )


def overall_move(points: Iterable[Point], *, within_intervals: bool = False) -> OverallMove | None:
    """From the first year with a complete figure to the last. None without two of them.

    With `within_intervals`, a point is known only to lie in its interval, as a rounded figure is.
    """
    usable = sorted(
        (each.year, (within_intervals and each.interval) or (each.value, each.value))
        for each in points
        if each.value is not None and each.caveat is not Caveat.INCOMPLETE
    )
    if len(usable) < 2:
        return None
    (first, (from_low, from_high)), (last, (to_low, to_high)) = usable[0], usable[-1]
    if from_low <= 0:
        return None
    return OverallMove(
        first,
        last,
        100 * (float(to_low) / float(from_high) - 1),
        100 * (float(to_high) / float(from_low) - 1),
    )


def trend_finding(points: Iterable[Point], *, within_intervals: bool = False) -> Message | None:
    move = overall_move(points, within_intervals=within_intervals)
    return move.finding if move else None


def ends_finding(name: Param, points: Iterable[Point], amounts: Amounts) -> Param:
    """The first and the last figure that carry no caveat, for a series that is not emissions."""
    plain = [each for each in points if each.value is not None and each.caveat is None]
    ends = tuple(
        msg("{amount} in {year}", amount=amounts.with_unit(each.value), year=each.year)
        for each in (*plain[:1], *plain[1:][-1:])
    )
    return msg("{name}: {finding}", name=name, finding=Listing(ends)) if ends else name


def versus_finding(name: Param, lines: Sequence[Series], amounts: Amounts) -> Param:
    """The second line against the first, in the last year that both have."""
    base, other = ({x.year: x.value for x in one.points if x.value is not None} for one in lines)
    if (year := max(base.keys() & other.keys(), default=None)) is None:
        return name
    return msg(
        "{name} in {year}: {amount} for “{other}”, against {base}",
        name=name,
        year=year,
        amount=amounts.with_unit(other[year]),
        other=lines[1].label,
        base=amounts.with_unit(base[year]),
    )
