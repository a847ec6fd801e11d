"""Saves models with real Spark, beside its predictions, for src/engine/formats/sparkModel/importModel.test.ts.

python parity/saved_models.py
"""

import json
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from command import ROOT, SAMPLES, boostlab, read_csv, write_csv
from job_tables import AWKWARD_NAMES, credit
from pyspark.ml import Pipeline, feature
from pyspark.ml.classification import GBTClassifier, OneVsRest
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.regression import GBTRegressor, LinearRegression
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder
from pyspark.sql import DataFrame, SparkSession
from round_trip import local_session, prepare_environment, run_inside

FIXTURES = ROOT / "src/engine/formats/sparkModel/fixtures"
ROWS = 200


def pack(name: str, model: Path, data: Path | None, expected: list[Any]) -> None:
    """The model's folder, the rows that it scored, and Spark's number or probability of class 1 for each."""
    with zipfile.ZipFile(FIXTURES / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(model.rglob("part-*")):
            archive.write(path, f"model/{path.relative_to(model)}")
        if data:
            archive.write(data, "rows.csv")
        archive.writestr("expected.json", json.dumps(expected))


def save(name: str, estimator: Any, frames: tuple[DataFrame, DataFrame], folder: Path, data: Path | None) -> None:
    """Fits on the first frame and scores the second. A fixture that exists is left as it is."""
    if (FIXTURES / f"{name}.zip").exists():
        return
    model = estimator.fit(frames[0])
    model.save(str(folder / name))
    scored = model.transform(frames[1]).collect()
    pack(name, folder / name, data, [row.probability[1] if "probability" in row else row.prediction for row in scored])


def tutorial_models(spark: SparkSession, folder: Path) -> None:
    """Pipelines as people write them. The trees see only the first rows, so later ones hold unseen levels.

    Spark takes "?" for a level, and our reader takes it for a blank.
    """
    rows = [row | {"Job": row["Job"].replace("partime", "?") or "?"} for row in credit(ROWS)]
    data = write_csv(folder / "credit.csv", rows)
    frame = spark.read.csv(str(data), header=True, inferSchema=True)
    frame = frame.withColumn("Income", frame.Income.cast("double")).cache()
    early = frame.limit(ROWS // 2).cache()

    booster = GBTClassifier(maxIter=3, maxDepth=3, seed=1)
    stages = [
        feature.StringIndexer(inputCol="Status", outputCol="label"),
        feature.StringIndexer(inputCols=["Home", "Job"], outputCols=["home_code", "job_code"], handleInvalid="keep"),
        feature.OneHotEncoder(inputCols=["home_code", "job_code"], outputCols=["homes", "jobs"]),
        feature.Imputer(inputCol="Income", outputCol="earned", strategy="median"),
        feature.VectorAssembler(inputCols=["Seniority", "homes", "earned", "jobs", "Amount"], outputCol="raw"),
        feature.StandardScaler(inputCol="raw", outputCol="features", withMean=True),
    ]
    grid = ParamGridBuilder().addGrid(booster.maxDepth, [3]).build()
    search = CrossValidator(estimator=Pipeline(stages=[*stages, booster]), estimatorParamMaps=grid, numFolds=2, seed=1)
    save("one-hot-tuned", search.setEvaluator(BinaryClassificationEvaluator()), (early, frame), folder, data)

    assembler = feature.VectorAssembler(inputCols=["Age", "Amount"], outputCol="raw")
    scaler = feature.MinMaxScaler(inputCol="raw", outputCol="features")
    other = Pipeline(stages=[assembler, scaler, GBTRegressor(labelCol="Price", maxIter=2, maxDepth=2)])
    save("other-stage", other, (early, frame), folder, data)

    points = spark.read.format("libsvm").load(str(SAMPLES / "sample_libsvm_data.txt"))
    save("bare-libsvm", GBTClassifier(maxIter=3, seed=1), (points, points), folder, None)


def stage_models(spark: SparkSession, folder: Path) -> None:
    """Booleans, buckets with values on their edges and blanks, stacked models, and a GBT for each class."""
    rows = [row | {"Records": str(row["Records"] == "yes"), "Job": row["Job"] or "fixed"} for row in credit(ROWS)]
    data = write_csv(folder / "flags.csv", rows)
    frame = spark.read.csv(str(data), header=True, inferSchema=True).cache()
    frames = frame.dropna(subset=["Income"]).limit(ROWS // 2).cache(), frame

    def assembler(*columns: str, output: str = "features") -> feature.VectorAssembler:
        return feature.VectorAssembler(inputCols=list(columns), outputCol=output, handleInvalid="keep")

    def regressor(**more: str) -> GBTRegressor:
        return GBTRegressor(labelCol="Price", maxIter=3, maxDepth=4, **more)

    def one_vs_rest(target: str) -> list[Any]:
        classifier = GBTClassifier(maxIter=2, maxDepth=3)
        indexer = feature.StringIndexer(inputCol=target, outputCol="label")
        return [indexer, assembler("Age", "Amount", "Seniority"), OneVsRest(classifier=classifier)]

    first = [assembler("Age", output="few"), regressor(featuresCol="few", predictionCol="guess")]
    pipelines = {
        "boolean": [assembler("Records", "Time"), regressor()],
        "buckets": [
            feature.Bucketizer(splits=[0, 25, 30, 45, 120], inputCol="Age", outputCol="ages"),
            feature.QuantileDiscretizer(numBuckets=5, inputCol="Income", outputCol="incomes", handleInvalid="keep"),
            feature.OneHotEncoder(inputCol="ages", outputCol="age_flags"),
            assembler("Seniority", "Time", output="raw"),
            feature.MinMaxScaler(min=-1, max=2, inputCol="raw", outputCol="scaled"),
            assembler("age_flags", "incomes", "scaled"),
            regressor(),
        ],
        # Saved by Spark 3.5, whose trees do not count VectorIndexer's code for unseen values.
        "unseen-indexed": [
            feature.StringIndexer(inputCol="Seniority", outputCol="years", handleInvalid="keep"),
            assembler("years", "Time", output="raw"),
            feature.VectorIndexer(inputCol="raw", outputCol="features", maxCategories=31, handleInvalid="keep"),
            regressor(),
        ],
        "side-by-side": [*first, assembler("Amount"), regressor()],
        "stacked": [*first, assembler("Amount", "guess"), regressor()],
        "stacked-linear": [*first, assembler("Amount", "guess"), LinearRegression(labelCol="Price")],
        "one-vs-rest": one_vs_rest("Job"),
        "one-vs-rest-of-two": one_vs_rest("Status"),
    }
    for name, stages in pipelines.items():
        save(name, Pipeline(stages=stages), (frame, frame) if "rest" in name else frames, folder, data)


def job_model(folder: Path) -> None:
    """Written by our own job, with version 1 of its notes. Once released, this fixture must not be written again."""
    if (FIXTURES / "job-version-1.zip").exists():
        return
    data = write_csv(folder / "rows.csv", [{AWKWARD_NAMES[name]: row[name] for name in row} for row in credit(ROWS)])
    settings = ["--recipe", "spark", "--set", "rounds=3", "--set", "maxDepth=3"]
    boostlab("train", data, "--target", AWKWARD_NAMES["Status"], *settings, "--out", folder / "model.json")
    boostlab("export", folder / "model.json", "--format", "pyspark", "--out", folder / "job.py")
    run_inside(folder / "job.py", ["--data", str(data), "--out", str(folder / "out"), "--master", "local[1]"])
    (part,) = folder.glob("out/predictions/part-*.csv")
    pack("job-version-1", folder / "out/model", data, [float(row["probability_bad"]) for row in read_csv(part)])


if __name__ == "__main__":
    prepare_environment()
    with tempfile.TemporaryDirectory() as temporary:
        job_model(Path(temporary))
        session = local_session()
        tutorial_models(session, Path(temporary))
        stage_models(session, Path(temporary))
        session.stop()
