def fit_before_split(stages: dict, train: DataFrame, rows: DataFrame) -> dict:
    """Fits the stages in turn: those in ON_ALL_ROWS on all rows, and the others on the training rows."""
    fitted = {}
    for name, stage in stages.items():
        fitted[name] = stage.fit(rows if name in ON_ALL_ROWS else train) if hasattr(stage, "fit") else stage
        train, rows = fitted[name].transform(train), fitted[name].transform(rows)
    return fitted
