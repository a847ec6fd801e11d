UNITS = (
    r"(?iu)(?:US|AU|CA|NZ|HK|NT|MX|[RACS])?\p{Sc}|%|USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|INR|BRL|SEK|NOK|DKK|PLN|CZK"
    r"|RUB|kr\.?|Rs\.?|zł|Kč|руб\.?|元|円|원"
)
SPACES = r"(?U)(?<!\d)\s+|\s+(?!\d)|\p{Cf}|(?<=\d)[\s'’](?=\d{3}(?!\d))"
PLAIN_NUMBER = r"^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$"


def number_in(table: Table, column: str) -> Column:
    """Reads 1234.5, "1.234,5", "$1,234", "12%" and "(12)". Anything else is null."""
    cell = table.cell(column)
    separator = "[.]" if column in DECIMAL_COMMA else ","
    text = F.translate(cell, "０１２３４５６７８９．，－％−–", "0123456789.,-%--")
    for pattern, replacement in [
        (r"^\s*(?:\p{Sc}\s*-+|-+\s*\p{Sc})\s*$", "0"),
        (f"{UNITS}|{SPACES}", ""),
        (r"^\((.+)\)$|^(.+)-$", "-$1$2"),
        (rf"(?<!^[-+]?0|\d{{4}})(?<=\d){separator}(?=\d{{3}}(?![\deE])|\d\d,\d)", ""),
        (",", "."),
    ]:
        text = F.regexp_replace(text, pattern, replacement)
    return F.regexp_extract(text, PLAIN_NUMBER, 0).cast("double")
