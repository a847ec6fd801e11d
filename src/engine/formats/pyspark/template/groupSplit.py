def split(examples: DataFrame) -> list[DataFrame]:
    """The training, validation and test rows. A group's hash decides its part; a row without a group is its own."""
    key = F.coalesce(F.col("group_key").cast("string"), F.concat(F.lit("row "), F.col("row")))
    draw = F.pmod(F.xxhash64(key, F.lit(SETTINGS["seed"])), F.lit(1_000_000)) / 1_000_000
    trained, before_test = draw >= VALIDATION + TEST, draw >= TEST
    return [examples.where(part).drop("row", "group_key") for part in (trained, ~trained & before_test, ~before_test)]
