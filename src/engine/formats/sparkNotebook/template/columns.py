def column(name: str) -> Column:
    # if vectors
    return vector_to_array("features")[int(name.split("_")[1])] if name in FEATURES else F.col(name)
    # end
    # if plain
    return F.col("`" + name.replace("`", "``") + "`")
    # end
    # if blanks
    value = F.col("`" + name.replace("`", "``") + "`")
    return F.when(~F.lower(F.trim(value.cast("string"))).isin(MARKERS + BLANKS.get(name, [])), value)
    # end


def feature(name: str) -> Column:
    # if dates
    if name in DATES:
        time, part = column(DATES[name][0]).cast("timestamp"), DATES[name][1]
        return (F.unix_millis(time) if part == "time" else F.date_part(F.lit(part), time)).cast("double")
    # end
    # if blankLevel
    text = F.coalesce(F.trim(column(name).cast("string")), F.lit(""))
    return text if name in CATEGORIES else column(name).cast("double")
    # end
    # if not blankLevel
    return F.trim(column(name).cast("string")) if name in CATEGORIES else column(name).cast("double")
    # end
# if classes


def label() -> Column:
    value = TARGET_VALUE
    unknown = F.when(value.isNotNull(), F.raise_error(F.format_string("Add the class %s to CLASSES.", value)))
    return F.coalesce(*(F.when(value == CLASS_VALUE, float(at)) for at, name in enumerate(CLASSES)), unknown)
# end


def slots_of(df: DataFrame, *more: Column) -> DataFrame:
    # if not fileSplit
    return df.select(*(feature(name).alias(slot) for slot, name in SLOTS.items()), *more, F.struct("*").alias("row"))
    # end
    # if fileSplit
    return df.select(F.struct("*").alias("row"), *(feature(name).alias(slot) for slot, name in SLOTS.items()), *more)
    # end
