"""What each legal page starts from.

A plain paragraph is true of the software wherever it runs. What only the authority can say is a
`Gap`, and a page that still has one cannot be published.
"""

from dataclasses import dataclass

from app.domain.messages import Labelled, Message, msg


class LegalPage(Labelled):
    PRIVACY = "privacy", msg("Privacy notice")
    ACCESSIBILITY = "accessibility", msg("Accessibility statement")
    LEGAL = "legal", msg("Legal notice")

    @property
    def outline(self) -> "tuple[Section, ...]":
        return _OUTLINES[self]


@dataclass(frozen=True, slots=True)
class Gap:
    prompt: Message
    is_the_authority: bool = False
    """Its name and contact, which the set-up page may have given already."""


@dataclass(frozen=True, slots=True)
class Section:
    heading: Message
    paragraphs: tuple[Message | Gap, ...]

    @property
    def facts(self) -> list[Message]:
        return [each for each in self.paragraphs if isinstance(each, Message)]


def _section(heading: Message, *paragraphs: Message | Gap) -> Section:
    return Section(heading, paragraphs)


_AUTHORITY = Gap(msg("Give the authority’s name, address and contact."), is_the_authority=True)

_PRIVACY = (
    _section(
        msg("Who is responsible for your data"),
        _AUTHORITY,
        Gap(msg("Say how to reach your data protection officer.")),
    ),
    _section(
        msg("What the portal stores about you"),
        msg(
            "An account holds your name, email address, language, roles and sites, and when you "
            "last signed in. A password is stored only as a hash."
        ),
        msg(
            "The portal records what you sign, decide, write and upload, with your name and the "
            "time. It counts recent attempts to sign in, by account and by network address."
        ),
        Gap(msg("Say what your web server, mail server and sign-in provider record.")),
    ),
    _section(
        msg("Why, and on what legal basis"),
        Gap(msg("State the purpose, and the law that requires sites to file.")),
    ),
    _section(
        msg("Who can see it"),
        msg(
            "A declaration can be read by the site’s team and, once it is submitted, by its "
            "inspectors and the inventory agency. Administrators see accounts and the audit log. "
            "The public register shows sites and their emissions, and no accounts."
        ),
        Gap(msg("Name your host and any other recipient, and say where the data is kept.")),
    ),
    _section(
        msg("How long it is kept"),
        msg(
            "An administrator can anonymise a closed account. What you signed then keeps your "
            "name and email address. The audit log, decisions and replies no longer show them, "
            "but the database still holds them."
        ),
        Gap(msg("Say how long you keep accounts, declarations and backups.")),
    ),
    _section(
        msg("Cookies"),
        msg(
            "The portal sets cookies to keep you signed in, to protect forms, to remember your "
            "language and filters, and to show a confirmation. It sets none for advertising or "
            "statistics, and loads nothing from other websites."
        ),
        msg("Your browser keeps figures that are not saved yet. Signing out clears them."),
    ),
    _section(
        msg("Your rights"),
        Gap(
            msg(
                "Say how to ask for a copy, a correction or an erasure, and which supervisory "
                "authority takes complaints."
            )
        ),
    ),
)
_ACCESSIBILITY = (
    _section(msg("Who runs this portal"), _AUTHORITY),
    _section(
        msg("How far it complies"),
        Gap(
            msg(
                "Name the standard that applies to you, and say whether the portal meets it "
                "fully, partly or not at all. If you have not assessed it, say so."
            )
        ),
        Gap(msg("Say who assessed it, how and when.")),
    ),
    _section(
        msg("How the portal is built"),
        msg(
            "Its pages are made to work without JavaScript, with a keyboard and on a small "
            "screen. The software is tested with an automatic checker. That finds only some "
            "barriers, and is not an audit."
        ),
    ),
    _section(
        msg("What is not accessible"),
        Gap(msg("List the barriers that you know of, in pages and in downloaded documents.")),
    ),
    _section(
        msg("If you meet a barrier"),
        Gap(msg("Say how to report it, how else to file, and which body takes complaints.")),
    ),
)
_LEGAL = (
    _section(
        msg("Who runs this portal"),
        _AUTHORITY,
        Gap(msg("Name the person responsible for publication, if your law asks for one.")),
    ),
    _section(msg("Hosting"), Gap(msg("Give your host’s name and address."))),
    _section(
        msg("Reusing the data"),
        Gap(msg("State the terms on which the public register may be reused.")),
    ),
    _section(
        msg("Software"), msg("This portal runs Solvent Ledger, which is under the MIT licence.")
    ),
)
_OUTLINES = {
    LegalPage.PRIVACY: _PRIVACY,
    LegalPage.ACCESSIBILITY: _ACCESSIBILITY,
    LegalPage.LEGAL: _LEGAL,
}
