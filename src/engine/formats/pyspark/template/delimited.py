BLANKS = r"[ \t\r\n\ufeff]"
GAPS = r"^\|+|\|+$|(?<=\|)\|+"


def read_records(spark: SparkSession, path: str, width: int, multi_line: bool) -> DataFrame:
    """The first `width` cells of every record."""
    # if spaces
    if DELIMITER == " ":
        lines = spark.read.csv(path, "line string", sep="\0", quote="", encoding=ENCODING)
        items = F.regexp_extract_all("line", F.lit(r'"(?:[^"]|"")*"|\S+'), 0)
        cells = F.transform(items, lambda item: F.regexp_replace(item, r'^"|"$|"(")', "$1"))
        return numbered(lines, F.concat(cells, F.array_repeat(F.lit(None).cast("string"), width)))
    # end
    frame = spark.read.csv(
        path,
        ", ".join(f"cell_{at} string" for at in range(width)),
        sep=DELIMITER.replace("\\", "\\\\"),
        encoding=ENCODING,
        quote=QUOTE,
        escape='"' if QUOTE == '"' else "\\",
        multiLine=multi_line,
        ignoreLeadingWhiteSpace=DELIMITER != "\t",
        maxColumns=max(width, 20480),
    )
    return numbered(frame, F.array(*frame.columns))


def spans_lines(spark: SparkSession, path: str) -> bool:
    """Whether records must be parsed in one go. Spark then cannot share a file between executors."""
    quotes = F.length(F.regexp_replace("value", '[^"]+', ""))
    opens_cell = F.col("value").contains(f'{DELIMITER}"') | F.col("value").startswith('"')
    return ENCODING.startswith("UTF-16") or not spark.read.text(path).where(opens_cell & (quotes % 2 == 1)).isEmpty()


def filled_width(cells: list[str | None]) -> int:
    return max((at + 1 for at, cell in enumerate(cells) if cell), default=0)


def squeezed(cells: list[str | None]) -> str:
    """A record without its blanks, to know it again by."""
    return re.sub(GAPS, "", re.sub(BLANKS, "", "|".join(cell or "" for cell in cells)))


def read_text(spark: SparkSession, path: str, needed: list[str]) -> Table:
    """Finds the header by its names. Titles, notes, totals, repeated headers and overlong rows are left out."""
    multi_line = spans_lines(spark, path)
    for room in (256, 2048, 16384):
        top = read_records(spark, path, room, multi_line).limit(200).collect()
        if all(filled_width(record.cells) < room - 64 for record in top):
            break

    def names_in(cells: list[str | None]) -> list[str]:
        return free_names([tidy(cell or "") or f"column_{at + 1}" for at, cell in enumerate(cells)])

    def likeness(record: Row) -> int:
        written = {re.sub(r"[\W_]", "", label_key(cell)) for cell in record.cells if cell}
        return len(written & wanted)

    wanted = {re.sub(r"[\W_]", "", label_key(column)) for column in needed}
    header = max(top, key=likeness)
    unwanted = ["", *map(squeezed, ASIDES)]
    if FIELDS and likeness(header) < len(wanted):
        # A lone cell above the first row is a title.
        names, first_row = FIELDS, next((record.row for record in top if filled_width(record.cells) > 1), 0)
    else:
        widths = sorted(filled_width(record.cells) for record in top if record.row >= header.row)
        width = max(filled_width(header.cells), widths[len(widths) * 9 // 10])
        # R leaves the column of row names out of the header.
        shifted = ROW_NAMES and width > filled_width(header.cells)
        names, first_row = names_in((["rownames"] * shifted + header.cells)[:width]), header.row + 1
        # Under a header of numbers, a row may equal it by chance.
        if not all(name.isdigit() for name in names):
            unwanted.append(squeezed(header.cells))

    records = read_records(spark, path, len(names) + 8, multi_line).where(F.col("row") >= first_row)
    text = F.regexp_replace(F.regexp_replace(F.concat_ws("|", "cells"), BLANKS, ""), GAPS, "")
    records = records.where(~text.isin(unwanted) & ~text.rlike(NO_ROW))
    # if arff
    # ARFF writes a blank as ?, so an empty cell is a comma too many.
    filled = F.filter("cells", lambda cell: F.trim(cell) != "")
    records = records.withColumn("cells", F.when(F.size(filled) == len(names), filled).otherwise(F.col("cells")))
    # end
    overlong = F.trim(F.concat_ws("", F.slice("cells", len(names) + 1, 8))) != ""
    if count := records.where(overlong).count():
        warn(f"{path}: left out {count} rows that have more cells than the header.")
    return Table(path, names, records.where(~overlong))
