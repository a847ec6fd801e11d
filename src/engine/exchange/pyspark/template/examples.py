BLANK_VALUE = rf"(?i)^\s*(?:{ALWAYS_MISSING}|n\.?a\.?|none|nil|missing|[-–—]+|\*+|\.+|#+)\s*$"


def values_in(table: Table, kinds: dict[str, str]) -> dict[str, Column]:
    """The number and date columns. Cells that cannot be read become blanks, and are counted."""
    values, strays = {}, {}
    for column, kind in kinds.items():
        cell, value = table.cell(column), READERS[kind](table, column)
        marked = F.lower(F.trim(cell)).isin(MISSING_MARKERS)
        values[column] = F.when(~marked, value)
        strays[column] = F.when(value.isNull() & ~marked & ~cell.rlike(BLANK_VALUE), cell.substr(1, 20))
    for column, found in count_values(table.frame, strays).items():
        if found:
            examples = [text for text, _ in found.most_common(5)]
            warn(f"{table.path}: {sum(found.values())} cells of {column!r} were read as blank, such as {examples}.")
    return values


def examples_in(table: Table, extras: dict[str, Source], levels: dict[str, list[str]]) -> DataFrame:
    """The features and `extras` under their names in Spark, then `row` and `cells`."""
    sources = FEATURES | extras
    kinds = {source.column: source.kind for source in sources.values()}
    read = labels_in(table, [column for column, kind in kinds.items() if kind == "category"], levels)
    read |= values_in(table, {column: kind for column, kind in kinds.items() if kind != "category"})
    columns = [part_of(read[source.column], source).alias(name) for name, source in sources.items()]
    return table.frame.select(*columns, "row", "cells")


def labelled(examples: DataFrame) -> DataFrame:
    """The rows that have a target, with a class as its position in CLASSES."""
    if CLASSES:
        values = [name if EXTRAS["label"].kind == "category" else float(name) for name in CLASSES]
        position = F.array_position(F.array(*map(F.lit, values)), F.col("label"))
        examples = examples.withColumn("label", F.when(position > 0, position - 1.0))
    examples = examples.drop("cells").cache()
    rows, usable = examples.agg(F.count("*"), F.count("label")).first()
    target = EXTRAS["label"].column
    if not usable:
        sys.exit(f"No row has a usable {target!r}. Check the file, and the reading options in this job.")
    if usable < rows:
        warn(f"Left out {rows - usable} of {rows} rows: their {target!r} is blank{' or another class' * bool(CLASSES)}.")
    return examples.dropna(subset=["label"])
