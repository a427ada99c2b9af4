from datetime import date, datetime

from sqlalchemy import CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.language.catalogue import Language
from app.records.roles import Actor, Role
from app.records.tables.columns import Base, Id


class Account(Base):
    __tablename__ = "accounts"

    id: Mapped[Id]
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    language: Mapped[Language]
    password_hash: Mapped[str | None]
    """None until an invitation is taken up."""
    active: Mapped[bool] = mapped_column(default=True)
    covers_all_areas: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime]
    last_signed_in_at: Mapped[datetime | None]
    totp_secret: Mapped[str | None]
    totp_last_step: Mapped[int | None]
    """The half minute of the last code accepted, so that no code works twice."""
    anonymised_at: Mapped[datetime | None]

    role_rows: Mapped[list["AccountRole"]] = relationship(
        lazy="selectin", cascade="all, delete-orphan"
    )

    @property
    def roles(self) -> frozenset[Role]:
        return frozenset(row.role for row in self.role_rows)

    @property
    def has_joined(self) -> bool:
        """Whether the invitation was taken up. With single sign-on that needs no password."""
        return self.password_hash is not None or self.last_signed_in_at is not None

    @property
    def has_two_step(self) -> bool:
        return self.totp_secret is not None

    @property
    def actor(self) -> Actor:
        return Actor(
            id=self.id,
            name=self.name,
            email=self.email,
            language=self.language,
            roles=self.roles,
            covers_all_areas=self.covers_all_areas,
        )


class AccountRole(Base):
    __tablename__ = "account_roles"

    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), primary_key=True)
    role: Mapped[Role] = mapped_column(primary_key=True)


class InspectorArea(Base):
    """An area that an inspector covers, with the areas inside it."""

    __tablename__ = "inspector_areas"

    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), primary_key=True)
    area_code: Mapped[str] = mapped_column(ForeignKey("areas.code"), primary_key=True)


class SiteGrant(Base):
    """A person's access to one site. The years bound it to one side of a change of operator."""

    __tablename__ = "site_grants"
    __table_args__ = (
        CheckConstraint("role IN ('operator', 'preparer')", name="site_role"),
        Index(None, "account_id", "facility_id"),
    )

    id: Mapped[Id]
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id"), index=True)
    facility_id: Mapped[str] = mapped_column(ForeignKey("facilities.id"), index=True)
    role: Mapped[Role]
    first_year: Mapped[int | None]
    last_year: Mapped[int | None]
    ends_on: Mapped[date | None]
    """The last day of access."""

    account: Mapped[Account] = relationship(lazy="raise")
