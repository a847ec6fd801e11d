def split(examples: DataFrame) -> list[DataFrame]:
    """The training, validation and test rows. The latest are held out, the very latest for the test."""
    time = F.coalesce("time_order", F.lit(-sys.float_info.max)) if "time_order" in EXTRAS else F.lit(0.0)
    moment = F.struct(time.alias("time"), "row")
    # The sort is spread over the cluster. An id is its partition times 2**33, plus its place in that partition.
    ordered = examples.select(time.alias("time"), "row").orderBy("time", "row").checkpoint()
    ordered = ordered.withColumn("id", F.monotonically_increasing_id())
    sizes = sorted(ordered.groupBy(F.shiftright("id", 33)).count().collect())
    total = sum(size for _, size in sizes)
    validation, test = (max(1, int(share * total + 0.5)) if share else 0 for share in (VALIDATION, TEST))

    def up_to(rank: int) -> Column:
        place = max(1, rank) - 1
        for partition, size in sizes:
            if place < size:
                break
            place -= size
        last = ordered.where(F.col("id") == (partition << 33) + place).first()
        return moment <= F.struct(F.lit(last.time).alias("time"), F.lit(last.row).cast("long").alias("row"))

    trained, before_test = up_to(total - validation - test), up_to(total - test)
    return [examples.where(part).drop("row", "time_order") for part in (trained, ~trained & before_test, ~before_test)]
