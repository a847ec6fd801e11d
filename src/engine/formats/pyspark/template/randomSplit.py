def split(examples: DataFrame) -> list[DataFrame]:
    """The training, validation and test rows. The draw depends on the order of the columns."""
    examples = examples.drop("row")
    if VALIDATION + TEST == 0:
        return [examples]
    # if fileSplit
    as_read = [name for name in EXTRAS if name.startswith("file__")]
    examples = examples.select(*as_read, *(name for name in examples.columns if name not in as_read))
    # end
    return examples.randomSplit([1.0 - VALIDATION - TEST, float(VALIDATION), float(TEST)], SETTINGS["seed"])
