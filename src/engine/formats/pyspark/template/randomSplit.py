def split(examples: DataFrame) -> list[DataFrame]:
    """The training, validation and test rows. The draw depends on the order of the columns."""
    examples = examples.drop("row")
    if VALIDATION + TEST == 0:
        return [examples]
    return examples.randomSplit([1.0 - VALIDATION - TEST, float(VALIDATION), float(TEST)], SETTINGS["seed"])
