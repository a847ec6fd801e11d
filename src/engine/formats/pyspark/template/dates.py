MONTHS = [
    "january januar janvier enero janeiro gennaio januari",
    "february februar fevrier febrero fevereiro febbraio februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre",
]
CLOCK = re.compile(
    r"(?:^|,? (?:at )?|(?<=\d)t)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?"
    r"(?:([-+])(\d\d):?(\d\d)?)?$"
)
DATE_PARTS = {
    "year": F.year,
    "month": F.month,
    "day": F.dayofmonth,
    "weekday": lambda moment: (F.dayofweek(moment) + 5) % 7 + 1,
    "hour": F.hour,
}


def parse_day(text: str, day_first: bool) -> float:
    """Seconds since 1970. Raises ValueError for anything that is no date."""
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):  # a spreadsheet's count of days
        return round(float(text.replace(",", ".")) * 86400) - 25569 * 86400
    parts = re.findall(r"\d+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text))
    words = re.findall(r"[a-z]{3,}", unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode())
    if words:
        (month,) = {at + 1 for at, names in enumerate(MONTHS) for word in words if f" {word}" in f" {names}"}
        year, day = parts if len(parts) == 2 and len(parts[0]) == 4 else ["1", *parts][-2:][::-1]
    elif parts and len(parts[0]) == 4:
        year, month, day = [*parts, "1"] if len(parts) == 2 else parts
    else:
        first, second, year = parts
        day, month = (first, second) if int(first) > 12 or (day_first and int(second) <= 12) else (second, first)
    if len(year) not in (2, 4):
        raise ValueError(text)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    return datetime(century + int(year), int(month), int(day), tzinfo=timezone.utc).timestamp()


def parse_date(cell: str | None, day_first: bool) -> float | None:
    """Milliseconds since 1970 in UTC, from a date, a time of day, or both."""
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", "", unicodedata.normalize("NFKC", tidy(cell or "")).lower())
    clock = CLOCK.search(text)
    try:
        if not clock:
            return parse_day(text, day_first) * 1000.0
        day = parse_day(text[: clock.start()], day_first) if clock.start() else 0
    except ValueError:
        return None
    hours, minutes, seconds, fraction, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hour = int(hours) if half == "0" else int(hours) % 12 + 12 * (half == "p")
    zone = (int(zone_hours) * 60 + int(zone_minutes)) * (-1 if sign == "-" else 1)
    if hour > 24 or int(minutes) > 59:
        return None
    return (day + (hour * 60 + int(minutes) - zone) * 60 + int(seconds)) * 1000.0 + int(fraction.ljust(3, "0")[:3])


def date_in(table: Table, column: str) -> Column:
    cell = table.cell(column)
    time = F.udf(parse_date, "double")(cell, F.lit(column in DAY_FIRST))
    return F.when(~F.lower(F.trim(cell)).isin(MISSING_MARKERS), time)


def date_part(time: Column, part: str) -> Column:
    return time if part == "time" else DATE_PARTS[part](F.floor(time / 1000).cast("timestamp")).cast("double")
