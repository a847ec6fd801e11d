def read_text(spark: SparkSession, path: str, needed: list[str]) -> Table:
    """LIBSVM text: a label, then index:value items. An absent item is 0."""
    line = F.trim(F.regexp_replace("value", r"#.*|\s+", " "))
    lines = spark.read.text(path).select(line.alias("line")).where(F.col("line") != "")
    items = lines.select("line", F.expr("str_to_map(line, ' ', ':')").alias("items"))
    indices = F.sequence(F.lit(FIRST_INDEX), F.lit(FIRST_INDEX + FEATURE_COUNT - 1))
    values = F.transform(indices, lambda index: F.coalesce(F.col("items")[index.cast("string")], F.lit("0")))
    cells = F.concat(F.array(F.substring_index("line", " ", 1)), values)
    names = ["label", *(f"feature_{at}" for at in range(FEATURE_COUNT))]
    return Table(path, names, numbered(items, cells))
