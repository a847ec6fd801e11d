"""Runs notebooks as tutorials type them, for src/engine/training/spark/tutorials.test.ts.

python parity/spark_tutorials.py
"""

import json
from typing import Any

from command import ROOT, SAMPLES
from pyspark.ml import Pipeline
from pyspark.ml.classification import GBTClassifier
from pyspark.ml.feature import Imputer, StringIndexer, VectorAssembler, VectorIndexer
from pyspark.ml.regression import GBTRegressor
from pyspark.sql import DataFrame, SparkSession, functions
from round_trip import local_session

FIXTURE = ROOT / "src/engine/training/spark/fixtures/tutorials.json"
SMALL = {"maxIter": 3, "maxDepth": 3}
AS_TYPED = {"rounds": 3, "maxDepth": 3, "validation": 0.3, "splitFrame": "file", "handleInvalid": "error"}


def read(spark: SparkSession, name: str) -> DataFrame:
    return spark.read.csv(str(SAMPLES / name), header=True, inferSchema=True)


def coded(names: list[str]) -> list[str]:
    return [f"{name}_code" for name in names]


def churn(spark: SparkSession) -> tuple[Any, dict[str, Any]]:
    """Indexers on all rows, and features in another order than the file's."""
    frame = read(spark, "churn.csv")
    texts, numbers = ["international_plan", "state"], ["total_day_minutes", "number_customer_service_calls"]
    indexer = StringIndexer(inputCols=[*texts, "churn"], outputCols=[*coded(texts), "label"]).fit(frame)
    assembler = VectorAssembler(inputCols=numbers + coded(texts), outputCol="features")
    train, _ = frame.randomSplit([0.7, 0.3], seed=42)
    model = Pipeline(stages=[indexer, assembler, GBTClassifier(**SMALL, maxBins=51)]).fit(train)
    settings = {"fitOnAllRows": "indexers", "maxBins": 51}
    return model.stages[-1], {"file": "churn.csv", "target": "churn", "features": numbers + texts, "settings": settings}


def credit(spark: SparkSession) -> tuple[Any, dict[str, Any]]:
    """Blank categories filled with the mode, and the whole pipeline fitted before the split."""
    frame = read(spark, "credit.csv").withColumn("Income", functions.col("Income").cast("double"))
    texts = ["Home", "Job", "Marital"]
    for name in texts:
        mode = frame.dropna(subset=[name]).groupBy(name).count().orderBy(functions.desc("count")).first()[0]
        frame = frame.withColumn(f"{name}_filled", functions.coalesce(name, functions.lit(mode)))
    stages = [
        StringIndexer(inputCols=[f"{name}_filled" for name in texts], outputCols=coded(texts)),
        Imputer(inputCol="Income", outputCol="earned"),
        VectorAssembler(inputCols=[*coded(texts), "earned"], outputCol="features"),
    ]
    train, _ = Pipeline(stages=stages).fit(frame).transform(frame).randomSplit([0.7, 0.3], seed=42)
    settings = {"fitOnAllRows": "stages", "blankCategories": "mode"}
    case = {"file": "credit.csv", "target": "Amount", "features": [*texts, "Income"], "settings": settings}
    return GBTRegressor(**SMALL, labelCol="Amount").fit(train), case


def libsvm(spark: SparkSession) -> tuple[Any, dict[str, Any]]:
    """A VectorIndexer on all rows of a frame of sparse vectors."""
    frame = spark.read.format("libsvm").load(str(SAMPLES / "sample_libsvm_data.txt"))
    indexer = VectorIndexer(inputCol="features", outputCol="indexed", maxCategories=4).fit(frame)
    train, _ = frame.randomSplit([0.7, 0.3], seed=42)
    model = Pipeline(stages=[indexer, GBTClassifier(**SMALL, featuresCol="indexed")]).fit(train)
    features = [f"feature_{at}" for at in range(indexer.numFeatures)]
    settings = {"fitOnAllRows": "indexers", "maxCategories": 4}
    case = {"file": "sample_libsvm_data.txt", "target": "label", "features": features, "settings": settings}
    return model.stages[-1], case


def write_fixture(spark: SparkSession) -> None:
    cases = []
    for model, case in (notebook(spark) for notebook in (churn, credit, libsvm)):
        task = "classification" if hasattr(model, "numClasses") else "regression"
        trees = model.toDebugString.replace(model.uid, "UID")
        cases.append(case | {"task": task, "settings": AS_TYPED | case["settings"], "debugString": trees})
    FIXTURE.write_text(json.dumps({"version": 1, "sparkVersion": spark.version, "cases": cases}) + "\n")


if __name__ == "__main__":
    write_fixture(local_session())
