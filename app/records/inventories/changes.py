"""Who may compile an inventory or change what it is compiled from, and when."""

from app.records.audit.seals import Sealed, begin_sealed_change
from app.records.database import Transaction
from app.records.policy import Permission, require
from app.records.roles import Actor


def require_compiler(actor: Actor | None) -> None:
    """`None` is the command line."""
    if actor is not None:
        require(actor, Permission.COMPILE)


def begin_change(db: Transaction, actor: Actor | None) -> None:
    """Changes take turns, with each other and with freezing."""
    require_compiler(actor)
    begin_sealed_change(db, Sealed.INPUTS)
