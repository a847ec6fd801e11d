def fit_stopping_early(pipeline: Pipeline, train: DataFrame, validation: DataFrame) -> PipelineModel:
    """The validation rows stop the booster, and have no say in the stages before it."""
    *stages, booster = pipeline.getStages()
    prepared = Pipeline(stages=stages).fit(train)
    rows = train.withColumn("held_out", F.lit(False)).union(validation.withColumn("held_out", F.lit(True)))
    trees = booster.setValidationIndicatorCol("held_out").fit(prepared.transform(rows))
    return PipelineModel([*prepared.stages, trees])
