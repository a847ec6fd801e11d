DATE_PARTS = {
    "year": F.year,
    "month": F.month,
    "day": F.dayofmonth,
    "weekday": lambda moment: (F.dayofweek(moment) + 5) % 7 + 1,
    "hour": F.hour,
}


def date_fields(cell: Column) -> Column:
    text = F.translate(F.lower(F.when(~F.lower(F.trim(cell)).isin(MISSING_MARKERS), cell)), *PLAIN_LETTERS)
    for pattern, replacement in DATE_REWRITES:
        text = F.regexp_replace(text, pattern, replacement)
    return F.split(text, "[|]")


def time_of(fields: Column, day_first: bool) -> Column:
    """Milliseconds since 1970 in UTC; null for a day or a time that does not exist."""

    def number(at: int, default: int = 0) -> Column:
        return F.coalesce(fields[at].cast("int"), F.lit(default))

    year = F.regexp_extract(fields[0], r"^=(\d+)", 1).cast("int")
    year = F.when(F.length(fields[0]) > 3, year).otherwise(year + F.when(year < 69, 2000).otherwise(1900))
    named = [F.when(F.lit(f" {names}").contains(F.concat(F.lit(" "), fields[1])), at + 1) for at, names in enumerate(MONTHS)]
    month, day = F.coalesce(fields[1].cast("int"), *named), number(2, 1)
    swapped = (fields[3] == "?") & ((month > 12) | (F.lit(day_first) & (day <= 12)))
    date = F.when(swapped, F.make_date(year, day, month)).otherwise(F.make_date(year, month, day))

    has_half = F.coalesce(fields[8], F.lit("")) != ""
    hour = F.when(has_half, number(4) % 12 + F.when(fields[8] == "p", 12).otherwise(0)).otherwise(number(4))
    fraction = F.coalesce(F.rpad(fields[7], 3, "0").cast("int"), F.lit(0))
    since = ((hour * 60 + number(5)) * 60 + number(6)) * 1000 + fraction
    zone = (number(10) * 60 + number(11)) * F.when(fields[9] == "-", -60_000).otherwise(60_000)
    possible = (year >= 1000) & (since <= 86_400_000) & (number(5) < 60) & (number(6) <= 60) & ~(has_half & (number(4) > 12))

    # A spreadsheet counts days from 1899-12-30.
    serial = F.round(F.regexp_replace(fields[0], ",", ".").cast("double") * 86_400) * 1000 - 25_569 * 86_400_000
    is_serial = (F.size(fields) == 1) & fields[0].rlike(r"^[1-7]\d{4}([.,]\d+)?$")
    return F.when(is_serial, serial).when(possible, F.unix_date(date) * 86_400_000.0 + since - zone)


def dates_in(cells: Column, day_first: bool) -> Column:
    return F.transform(F.transform(cells, date_fields), lambda fields: time_of(fields, day_first))


def date_part(time: Column, part: str) -> Column:
    return time if part == "time" else DATE_PARTS[part](F.floor(time / 1000).cast("timestamp")).cast("double")
