"""The headers that accounts systems write. A person settles any other on the upload page."""

from app.domain.messages import msg
from app.formats.tables.columns import TRAILING_MINUS, Column, Kind


def aliases(*groups: str) -> tuple[str, ...]:
    return tuple(alias for group in groups for alias in group.split("|"))


_CURRENCIES = ("", " EUR", " GBP", " USD", " CHF", " PLN", " €", " in EUR", " en EUR")
_VALUES = aliases(
    "value|net value|net amount|line total|line amount|total value|cost",
    "montant|montant HT|valeur|valeur nette|total HT",
    "Betrag|Betrag Hauswähr|Betrag in HW|Nettowert|Nettobetrag|Wert|bedrag|importe|importo",
)

CODE = Column(
    "code",
    Kind.CODE,
    aliases(
        "material|material no|material number|material code|item|item no|item number|item code",
        "article|article no|article number|product code|product no|part no|part number|SKU",
        "stock code|supplier's code|supplier code|code article|code produit|référence|réf",
        "réf article|référence article|n° article|Artikel|Artikelnummer|Artikel-Nr|Art-Nr",
        "Materialnummer|artikelcode|código|codice|codice articolo",
    ),
    label=msg("Code"),
    # These may be the order's and the vendor's.
    last_resorts=("ref", "reference", "supplier code"),
    tells="item",
)
NAME = Column(
    "name",
    aliases=aliases(
        "description|product|product name|item name|item description|material description",
        "short text|désignation|libellé|produit|nom|libellé article|désignation article",
        "Bezeichnung|Artikelbezeichnung|Kurztext|Materialkurztext|Beschreibung|Produkt",
        "omschrijving|descripción|descrizione|product/service",
    ),
    label=msg("Name"),
    tells="item",
)
DAY = Column(
    "date",
    aliases=aliases(
        "posting date|pstng date|delivery date|receipt date|invoice date|transaction date",
        "count date|shipment date|collection date|date comptable|date de réception|date réception",
        "date de livraison|date facture|date de facture|date pièce|date d'inventaire",
        "date d'enlèvement|date d'expédition|Datum|Buchungsdatum|Lieferdatum|Rechnungsdatum",
        "Buch.dat.|Abholdatum|Stichtag|boekdatum|factuurdatum|fecha|data",
    ),
    label=msg("Date"),
    # Goods that came in December are that year's, whenever they were billed.
    last_resorts=aliases("invoice date|date facture|date de facture|rechnungsdatum|factuurdatum"),
    tells="day",
)
MOVEMENT_DATES = aliases(
    "GR date|goods receipt date|date received|date of collection|pick-up date|removal date",
    "date de mouvement|date d'entrée|date BL|date de collecte|date de prise en charge",
    "date de sortie|Wareneingangsdatum|WE-Datum|Inventurdatum|Übergabedatum|Entsorgungsdatum",
)
OTHER_DATES = MOVEMENT_DATES + aliases(
    "document date|doc date|entry date|purchase date|date du document|date d'achat",
    "date d'écriture|Belegdatum",
)
PACK = Column(
    "pack",
    aliases=aliases("pack size|packaging|conditionnement|Gebinde|Gebindegröße|verpakking"),
    label=msg("Pack sizes"),
)
DOCUMENT = Column(
    "document",
    aliases=aliases(
        "document no|document number|doc no|material document|invoice|invoice no|invoice number",
        "order no|PO|PO number|purchase order|consignment note|consignment no|note no|note number",
        "pièce|n° pièce|facture|n° facture|bordereau|n° bordereau|BSD|n° BSD|Beleg|Belegnummer",
        "Beleg-Nr|Materialbeleg|Rechnungsnummer|Begleitschein|Begleitschein-Nr|factuurnummer|documento",
        "n° de bordereau|numéro de bordereau|n° de pièce|n° de facture|numéro de facture",
    ),
    label=msg("Document"),
)
UNIT = Column(
    "unit",
    aliases=aliases(
        "UoM|U/M|UM|unit of measure|base unit|BUn|unité|unité de mesure|Einheit|ME|Mengeneinheit",
        "EME|Erfassungs-ME|eenheid|unidad|unità|unit of measure code|base unit of measure",
        "Basismengeneinheit|Basis-ME|BME|Erfassungsmengeneinheit|unité de base",
    ),
    label=msg("Unit"),
)
QUANTITIES = aliases(
    "qty|quantity received|received quantity|qty received|quantity invoiced|quantité|qté",
    "quantité reçue|quantité livrée|qté livrée|Menge|Liefermenge|aantal|hoeveelheid|cantidad",
    "quantità|Menge in ErfassME|qty in UnE|qté reçue|quantité réceptionnée",
    "quantity delivered|delivered quantity|qty delivered|delivered qty|received qty",
)
SUPPLIER = Column(
    "supplier",
    aliases=aliases("vendor|supplier name|vendor name|fournisseur|Lieferant|leverancier|proveedor"),
    label=msg("Supplier"),
)
VALUE = Column(
    "value",
    Kind.NUMBER,
    tuple(name + currency for name in _VALUES for currency in _CURRENCIES),
    label=msg("Value"),
    any_will_do=True,
    marks=TRAILING_MINUS,
)
TYPES = (
    Column(
        "type",
        aliases=aliases(
            "document type|doc type|transaction type|type de pièce|type de document|nature",
            "Belegart|soort|tipo",
        ),
        label=msg("Type of line"),
    ),
    Column(
        "status",
        aliases=aliases(
            "statut|état|estado|stato|statut du bordereau|statut du BSD|état du bordereau"
        ),
        label=msg("Status"),
    ),
    Column("side", aliases=aliases("D/C|debit/credit|S/H|sens"), label=msg("Debit or credit")),
    Column(
        "movement",
        aliases=aliases("movement type|MvT|entry type|type de mouvement|Bewegungsart|BwA"),
        label=msg("Type of movement"),
    ),
)
PLANT = Column(
    "plant", aliases=aliases("site|établissement|usine|Werk|vestiging|planta"), label=msg("Site")
)
OPENING = aliases(
    "opening|opening stock|opening balance|opening quantity|stock initial|stock de début",
    "stock début|stock d'ouverture|Anfangsbestand|beginvoorraad|existencia inicial",
)
CLOSING = aliases(
    "closing|closing stock|closing balance|closing quantity|stock final|stock de fin|stock fin",
    "stock de clôture|Endbestand|eindvoorraad|existencia final",
)
COUNTS = aliases("stock|count|counted|on hand|quantity on hand|inventaire|Bestand|voorraad")
WEIGHTS = aliases("weight|net weight|mass|poids|poids net|masse|Gewicht|Nettogewicht")
WASTE_CODE = Column(
    "waste_code",
    aliases=aliases(
        "code|EWC|EWC code|LoW code|code déchet|code du déchet|code CED|AVV|AVV-Nr|AVV-Schlüssel",
        "Abfallschlüssel|Eural",
    ),
    label=msg("Waste code"),
    tells="item",
)
WASTE_NAMES = aliases(
    "waste|waste description|description of waste|déchet|dénomination|dénomination du déchet",
    "dénomination usuelle|désignation du déchet|nom du déchet|Abfall|Abfallbezeichnung|Abfallart",
)
OPERATION = Column(
    "operation",
    aliases=aliases(
        "treatment|treatment code|R/D code|D/R code|traitement|code traitement|code D/R",
        "opération|Verfahren|Entsorgungsverfahren|Verwertungsverfahren|code de traitement",
        "code opération|code opération réalisé|opération réalisée",
    ),
    label=msg("Treatment"),
)

SOLVENT = aliases(
    "solvent|solvent content|VOC|VOC content|solvant|teneur en solvant|taux de solvant|COV",
    "teneur en COV|taux de COV|Lösungsmittel|Lösungsmittelgehalt",
    "Lösemittel|Lösemittelgehalt|Lösemittelanteil|VOC-Gehalt|VOC-Anteil|oplosmiddel|VOS",
)
BY_MASS = aliases("%|% by mass|% by weight|% w/w|wt %|mass %|% m/m|% massique|% en masse|Gew.-%")
SOLVENT_BY_MASS = (
    *(f"{name} ({unit})" for name in SOLVENT for unit in BY_MASS),
    *aliases("solvent by mass (%)|solvant en masse (%)|% solvent|% VOC|% solvant|% COV"),
)
SOLVENT_BY_VOLUME = (
    *(f"{name} ({unit})" for name in SOLVENT for unit in ("g/L", "g/litre", "kg/m3")),
    *aliases("solvent by volume (g/L)|solvant en volume (g/L)"),
)
