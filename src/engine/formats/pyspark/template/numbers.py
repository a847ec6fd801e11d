CURRENCY = r"(?:US|AU|CA|NZ|HK|NT|MX|[RACS])?\p{Sc}|USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|INR"
SPACES = r"(?U)(?<!\d)\s+|\s+(?!\d)|\p{Cf}|(?<=\d)[\s'’](?=\d{3}(?!\d))"
PLAIN_NUMBER = r"^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$"


def numbers_in(cells: Column, decimal_comma: bool) -> Column:
    """Reads an array of cells such as 1234.5, "1.234,5", "$1,234", "12%" and "(12)". Anything else is null."""
    separator, usual = ("[.]", r"^-?\d+$") if decimal_comma else (",", PLAIN_NUMBER)
    units = "|".join([CURRENCY, "%", *map(re.escape, sorted(UNITS, key=len, reverse=True))])

    def number(cell: Column) -> Column:
        text = F.translate(cell, "０１２３４５６７８９．，－％−–", "0123456789.,-%--")
        for pattern, replacement in [
            (r"^\s*(?:\p{Sc}\s*-+|-+\s*\p{Sc})\s*$", "0"),
            (f'{units}|^="|"$', ""),
            (SPACES, ""),
            (r"^\((.+)\)$|^(.+)-$", "-$1$2"),
            (rf"(?<!^[-+]?0|\d{{4}})(?<=\d){separator}(?=\d{{3}}(?![\deE])|\d\d,\d)", ""),
            (",", "."),
        ]:
            text = F.regexp_replace(text, pattern, replacement)
        value = F.when(cell.rlike(usual), cell).otherwise(F.regexp_extract(text, PLAIN_NUMBER, 0)).cast("double")
        return F.when(~F.lower(F.trim(cell)).isin(MISSING_MARKERS), value)

    return F.transform(cells, number)
