def split(examples: DataFrame) -> list[DataFrame]:
    """The training, validation and test rows. The latest are held out, the very latest for the test."""
    total = examples.count()
    validation, test = (max(1, int(share * total + 0.5)) if share else 0 for share in (VALIDATION, TEST))
    time = F.coalesce("time_order", F.lit(-sys.float_info.max)) if "time_order" in EXTRAS else F.lit(0.0)
    moment = F.struct(time.alias("time"), "row")
    ranked = examples.select(moment.alias("moment")).withColumn("rank", F.row_number().over(Window.orderBy("moment")))

    def up_to(rank: int) -> Column:
        last = ranked.where(F.col("rank") == max(1, rank)).first().moment
        return moment <= F.struct(F.lit(last.time).alias("time"), F.lit(last.row).cast("long").alias("row"))

    trained, before_test = up_to(total - validation - test), up_to(total - test)
    return [examples.where(part).drop("row", "time_order") for part in (trained, ~trained & before_test, ~before_test)]
