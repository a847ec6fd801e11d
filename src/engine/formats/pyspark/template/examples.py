def values_in(table: Table, kinds: dict[str, str]) -> tuple[list[str], Column]:
    """The names of the number and date columns, and their values as one array, which keeps Spark's plans small."""
    numbers = [column for column, kind in kinds.items() if kind in ("number", "code")]
    names, arrays = [], [F.array().cast("array<double>")]
    for decimal_comma in (False, True):
        if columns := [column for column in numbers if (column in DECIMAL_COMMA) == decimal_comma]:
            names += columns
            arrays.append(numbers_in(table.cells(columns), decimal_comma))
    # if dates
    dates = [column for column, kind in kinds.items() if kind == "date"]
    for day_first in (False, True):
        if columns := [column for column in dates if (column in DAY_FIRST) == day_first]:
            names += columns
            arrays.append(dates_in(table.cells(columns), day_first))
    # end
    return names, F.concat(*arrays)


def warn_of_strays(table: Table, columns: list[str]) -> None:
    """Counts the cells that hold something, but gave no value."""
    strays = F.zip_with(table.cells(columns), "values", lambda cell, value: F.when(value.isNull(), cell.substr(1, 40)))
    for column, found in count_values(table.frame, columns, strays).items():
        if texts := [text for text, _ in found.most_common() if not is_missing(column, tidy(text))]:
            count = sum(found[text] for text in texts)
            warn(f"{table.path}: {count} cells of {column!r} were read as blank, such as {texts[:5]}.")


def examples_in(table: Table, extras: dict[str, Source], levels: dict[str, list[str]]) -> DataFrame:
    """The features and `extras` under their names in Spark, then `row` and `cells`."""
    sources = {**FEATURES, **extras}
    kinds = {source.column: source.kind for source in sources.values()}
    valued, values = values_in(table, kinds)
    # The checkpoint spares every later step the work of reading, and of planning it.
    table = table._replace(frame=table.frame.withColumn("values", values).checkpoint())
    warn_of_strays(table, valued)
    read = labels_in(table, [column for column, kind in kinds.items() if kind == "category"], levels)
    read.update({column: F.col("values")[at] for at, column in enumerate(valued)})
    # if texts
    texts = {column: F.trim(table.cell(column)) for column, kind in kinds.items() if kind == "text"}
    read.update({column: F.when(~text.rlike(f"^(?:{ALWAYS_MISSING})$"), text) for column, text in texts.items()})
    # end
    columns = {name: read[source.column] for name, source in sources.items()}
    # if dates
    columns.update({name: date_part(columns[name], source.part) for name, source in sources.items() if source.part})
    # end
    return table.frame.select(*(column.alias(name) for name, column in columns.items()), "row", "cells")


def labelled(examples: DataFrame) -> DataFrame:
    """The rows that have a target, with a class as its position in CLASSES."""
    if CLASSES:
        values = [name if EXTRAS["label"].kind == "category" else float(name) for name in CLASSES]
        positions = F.create_map(*(F.lit(item) for at, value in enumerate(values) for item in (value, float(at))))
        examples = examples.withColumn("label", positions[F.col("label")])
    examples = examples.drop("cells").checkpoint()
    rows, usable = examples.agg(F.count("*"), F.count("label")).first()
    target = EXTRAS["label"].column
    if not usable:
        sys.exit(f"No row has a usable {target!r}. Check the file, and the reading options in this job.")
    if usable < rows:
        warn(f"Left out {rows - usable} of {rows} rows: their {target!r} is blank{' or another class' * bool(CLASSES)}.")
    return examples.dropna(subset=["label"])
