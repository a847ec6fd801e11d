FORMULA = r"^(?:[\t\r]|\s*(?!(?:[+-]\p{Sc}?[\d.,' ]*\d[.,]?(?:[eE][+-]?\d+)?\s?[%\p{Sc}]?|-+)\s*$)[=+\-@])"


def print_metrics(model: PipelineModel, parts: list[DataFrame]) -> None:
    for name, part in zip(["training", "validation", "test"], parts):
        if part.isEmpty():
            continue
        scored = model.transform(part).cache()
        if rows := scored.count():
            values = [f"{metric.getMetricName()} {metric.evaluate(scored):.12g}" for metric in evaluators()]
            print(f"{name} ({rows} rows): {', '.join(values)}")
        scored.unpersist()


def write_predictions(model: PipelineModel, table: Table, examples: DataFrame, folder: str) -> None:
    """The file's own cells, then the answers. Text that a spreadsheet would run gets a leading apostrophe."""
    scored = model.transform(examples)
    if SKIPS_ROWS:  # they keep their place, with blank answers
        scored = examples.select("row", "cells").join(scored.drop("cells"), "row", "left").orderBy("row")

    def as_text(cell: Column) -> Column:
        return F.when(cell.rlike(FORMULA), F.concat(F.lit("'"), cell)).otherwise(cell)

    answers = {"prediction": as_text(F.col("predicted_class")) if CLASSES else F.col("prediction")}
    if "probability" in scored.columns:
        chances = F.unwrap_udt("probability")["values"]
        answers.update({f"probability_{name}": chances[at] for at, name in enumerate(CLASSES)})
    cells = [as_text(F.col("cells")[at]) for at in range(len(table.names))]
    header = [f"'{name}" if re.match(r"[=@]|[+-](?![\d.]+$)", name) else name for name in [*table.names, *answers]]
    output = scored.select(*cells, *answers.values()).toDF(*free_names(header))
    options = {"escape": '"', "emptyValue": "", "ignoreLeadingWhiteSpace": False, "ignoreTrailingWhiteSpace": False}
    output.write.csv(folder, mode="overwrite", header=True, **options)


def save_model(spark: SparkSession, model: PipelineModel, folder: str, partitions: int, modes: dict[str, str]) -> None:
    """Beside Spark's files go the real column names and the split, for Boostlab. Spark ignores them."""
    model.write().overwrite().save(folder)
    columns = [
        {"sparkName": name, "column": source.column, "part": source.part, "fill": modes.get(name)}
        for name, source in {**FEATURES, **EXTRAS}.items()
    ]
    notes = {**NOTES, "columns": columns, **({"fittedOn": None} if partitions > 1 else {})}
    spark.range(1, numPartitions=1).select(F.lit(json.dumps(notes))).write.text(f"{folder}/boostlab")
