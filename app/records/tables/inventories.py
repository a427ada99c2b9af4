from datetime import datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.inventory.account import Answer
from app.domain.inventory.options import Options
from app.domain.inventory.statistics import Statistic
from app.domain.inventory.thresholds import DoubtThresholds
from app.domain.reference.own_factors import FactorEntry
from app.records.tables.columns import Base, Id, Json
from app.records.tables.declarations import Declaration, RevisionBalance

# With these two, adding up a year reads no table, and so none of the balances' JSON.
Index(
    "ix_declarations_counted",
    Declaration.year,
    Declaration.id,
    Declaration.counted_number,
    Declaration.facility_id,
)
Index(
    "ix_revision_balances_sums",
    RevisionBalance.declaration_id,
    RevisionBalance.number,
    RevisionBalance.snap,
    RevisionBalance.ied_activity,
    RevisionBalance.totals_only,
    RevisionBalance.purchased_g,
    RevisionBalance.collected_g,
    RevisionBalance.emissions_g,
)


class StoredStatistic(Base):
    __tablename__ = "statistics"

    series: Mapped[str] = mapped_column(primary_key=True)
    year: Mapped[int] = mapped_column(primary_key=True)
    value: Mapped[Decimal] = mapped_column(Json(Decimal))
    unit: Mapped[str]
    source: Mapped[str]
    uncertainty_pct: Mapped[Decimal | None] = mapped_column(Json(Decimal))

    @property
    def statistic(self) -> Statistic:
        return Statistic(
            year=self.year,
            series=self.series,
            value=self.value,
            unit=self.unit,
            source=self.source,
            uncertainty_pct=self.uncertainty_pct,
        )


class OwnPlan(Base):
    """Kept as its author wrote it, comments included. It can be read, but may have errors."""

    __tablename__ = "inventory_plans"

    key: Mapped[str] = mapped_column(primary_key=True)
    text: Mapped[str]
    version: Mapped[int]
    saved_at: Mapped[datetime]


class PlanChoice(Base):
    """The plan in use: the key of a shipped plan, or of one of the agency's own."""

    __tablename__ = "plan_choice"
    __table_args__ = (CheckConstraint("id = 1", name="only_one"),)

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    key: Mapped[str]


class OwnFactor(Base):
    __tablename__ = "own_factors"
    # An open page must never remove a later factor that took over an id.
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[Id]
    entry: Mapped[FactorEntry] = mapped_column(Json(FactorEntry))


class YearOptions(Base):
    __tablename__ = "inventory_options"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    options: Mapped[Options] = mapped_column(Json(Options))


class StoppedActivity(Base):
    """The agency's word that a site has not had this activity since `year`."""

    __tablename__ = "stopped_activities"

    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), primary_key=True)
    snap: Mapped[str] = mapped_column(primary_key=True)
    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    reason: Mapped[str]


class DoubtAnswer(Base):
    __tablename__ = "doubt_answers"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    key: Mapped[str] = mapped_column(primary_key=True)
    answer: Mapped[Answer] = mapped_column(Json(Answer))


class StoredThresholds(Base):
    __tablename__ = "doubt_thresholds"

    first_year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    thresholds: Mapped[DoubtThresholds] = mapped_column(Json(DoubtThresholds))


class StoredPeer(Base):
    __tablename__ = "peer_emissions"

    year: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    country: Mapped[str] = mapped_column(primary_key=True)
    kg_per_person: Mapped[float] = mapped_column(Json(float))
