"""Runs PySpark's CrossValidator and TrainValidationSplit on samples, for src/engine/evaluation/tuning/search.test.ts.

python parity/tuning.py
"""

import json
import tempfile
from pathlib import Path
from typing import Any

import pyspark
from pyspark.ml import Pipeline
from pyspark.ml.classification import GBTClassifier
from pyspark.ml.evaluation import BinaryClassificationEvaluator, RegressionEvaluator
from pyspark.ml.feature import Imputer, StringIndexer, VectorAssembler
from pyspark.ml.regression import GBTRegressor
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder, TrainValidationSplit
from pyspark.sql import DataFrame, SparkSession
from spark_cases import CREDIT, PENGUINS, Case
from spark_fixtures import ROOT, SPARK_NAMES, load_frame, start_spark

FIXTURE = ROOT / "src/engine/evaluation/fixtures/tuning.json"
GRID = {"maxDepth": [2, 3], "rounds": [2, 5]}
SEED = 42


def feature_stages(frame: DataFrame, features: list[str]) -> list[Any]:
    """Unfitted, so that Spark fits them again in each fold."""
    texts = [name for name in features if dict(frame.dtypes)[name] == "string"]
    numbers = [name for name in features if name not in texts]
    return [
        StringIndexer(inputCols=texts, outputCols=[f"{name}_ready" for name in texts], handleInvalid="keep"),
        Imputer(inputCols=numbers, outputCols=[f"{name}_ready" for name in numbers]),
        VectorAssembler(inputCols=[f"{name}_ready" for name in features], outputCol="features"),
    ]


def search(spark: SparkSession, case: Case, folds: int) -> dict[str, Any]:
    regression = case.task == "regression"
    trees = GBTRegressor(seed=SEED) if regression else GBTClassifier(seed=SEED)
    grid = ParamGridBuilder()
    for name, values in GRID.items():
        grid.addGrid(trees.getParam(SPARK_NAMES[name]), values)
    with tempfile.TemporaryDirectory() as folder:
        frame, features = load_frame(spark, case, Path(folder))
        training = frame.randomSplit([0.8, 0.2], SEED)[0].cache()
        options: dict[str, Any] = {
            "estimator": Pipeline(stages=[*feature_stages(frame, features), trees]),
            "estimatorParamMaps": grid.build(),
            "evaluator": RegressionEvaluator() if regression else BinaryClassificationEvaluator(numBins=0),
            "seed": SEED,
        }
        if folds == 1:
            means = TrainValidationSplit(**options).fit(training).validationMetrics
        else:
            means = CrossValidator(numFolds=folds, **options).fit(training).avgMetrics
    facts = {"file": case.file, "target": case.target, "task": case.task, "features": features}
    return facts | {"folds": folds, "metric": "rmse" if regression else "rocAuc", "means": means}


def main() -> None:
    spark = start_spark()
    cases = [search(spark, PENGUINS, 3), search(spark, PENGUINS, 1), search(spark, CREDIT, 2)]
    spark.stop()
    FIXTURE.write_text(json.dumps({"spark": pyspark.__version__, "grid": GRID, "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
