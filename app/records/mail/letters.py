"""Write a queued mail out in its reader's language."""

from email import policy
from email.errors import MessageError
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime

import idna

from app.domain.installation import Installation
from app.domain.messages import Message, msg
from app.language.catalogue import Language, nearest_available
from app.language.wording import Wording
from app.records.mail.smtp import ServerError
from app.records.tables.accounts import Account
from app.records.tables.mail import Mail
from app.settings import Settings

_SEVEN_BIT = policy.SMTP.clone(cte_type="7bit")


def write_letter(
    mail: Mail, reader: Account | None, settings: Settings, installation: Installation
) -> EmailMessage:
    """Plain text alone, so that nobody's words can become markup."""
    chosen = reader.language if reader else Language(str(mail.language))
    language = nearest_available(chosen, installation.languages)
    wording = Wording(language, installation.time_zone)
    authority = installation.authority
    sender = _sender(settings, authority.name or "Solvent Ledger")
    letter = EmailMessage(_SEVEN_BIT)
    letter["From"] = sender
    letter["To"] = _address(reader.email if reader else str(mail.email))
    letter["Subject"] = _one_line(wording.text(mail.subject))
    letter["Date"] = format_datetime(mail.created_at)
    letter["Message-ID"] = f"<{mail.key}@{sender.domain}>"
    letter["Auto-Submitted"] = "auto-generated"
    paragraphs: list[Message | str] = [
        msg("Dear {name},", name=reader.name) if reader else msg("Hello,"),
        mail.body,
        settings.public_url.rstrip("/") + mail.path,
        msg("Solvent Ledger sent this message automatically. Please do not reply to it."),
    ]
    if authority.name:
        paragraphs.insert(-1, "\n".join((authority.name, *authority.contact)))
    if settings.synthetic:
        paragraphs.append(msg("Demonstration with synthetic data. No site or figure here is real."))
    letter.set_content("\n\n".join(map(wording.text, paragraphs)))
    letter["Content-Language"] = language.value
    return letter


def _sender(settings: Settings, default_name: str) -> Address:
    name, address = settings.sender
    try:
        return Address(_one_line(name or default_name), addr_spec=address)
    except (ValueError, LookupError, MessageError) as error:
        # No fault of this mail, which must wait with the others until the setting is mended.
        raise ServerError("SOLVENT_LEDGER_MAIL_FROM is not an address.") from error


def _address(email: str) -> Address:
    """Exactly one recipient, whatever the text holds."""
    user, _, domain = email.rpartition("@")
    # Python's own codec follows IDNA 2003, by which straße.example is another domain, strasse.
    ascii_domain = domain if domain.isascii() else idna.encode(domain, uts46=True).decode()
    return Address(addr_spec=f"{user}@{ascii_domain}")


def _one_line(text: str) -> str:
    # The library would decode "=?utf-8?q?=0A?=" in a site's name, and so let a line break in.
    return " ".join(text.split()).replace("=?", "= ?")
