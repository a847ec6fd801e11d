def modes_of(rows: DataFrame) -> dict[str, str]:
    """The most frequent level of each category."""
    counts = level_counts(rows).items()
    return {name: min(found, key=lambda level: (-found[level], level)) for name, found in counts if found}


def filled(frame: DataFrame, modes: dict[str, str]) -> DataFrame:
    return frame.fillna({name: float(mode) if FEATURES[name].kind == "code" else mode for name, mode in modes.items()})
