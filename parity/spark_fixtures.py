"""Trains real Spark on the app's samples and writes what it built, for src/engine/training/spark/parity.test.ts.

python parity/spark_fixtures.py [NAME ...]
"""

import csv
import gzip
import json
import os
import sys
import tempfile
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow.parquet
from pyspark.ml.classification import GBTClassifier
from pyspark.ml.feature import (
    Imputer,
    Normalizer,
    StandardScaler,
    StringIndexer,
    StringIndexerModel,
    VectorAssembler,
    VectorIndexer,
)
from pyspark.ml.regression import GBTRegressor
from pyspark.sql import DataFrame, SparkSession, functions
from spark_cases import CASES, Case

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "src/engine/training/spark/fixtures"
PROBES = 60

SPARK_NAMES = {
    "rounds": "maxIter",
    "learningRate": "stepSize",
    "maxDepth": "maxDepth",
    "maxBins": "maxBins",
    "rowFraction": "subsamplingRate",
    "loss": "lossType",
    "minLeafRows": "minInstancesPerNode",
    "minGain": "minInfoGain",
    "minWeightFraction": "minWeightFractionPerNode",
    "featureSubsetStrategy": "featureSubsetStrategy",
    "validationTol": "validationTol",
}


def start_spark(master: str = "local[1]") -> SparkSession:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    builder = SparkSession.builder.master(master).config("spark.ui.enabled", "false")
    spark = builder.config("spark.ui.showConsoleProgress", "false").config("spark.driver.memory", "2g").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def read_cells(spark: SparkSession, case: Case) -> dict[str, list[str]]:
    path = ROOT / "public/datasets" / case.file
    if path.suffix == ".txt":
        points = spark.read.format("libsvm").load(str(path)).collect()
        header = ["label", *(f"feature_{index}" for index in range(len(points[0].features)))]
        rows = [[str(value) for value in [point.label, *point.features.toArray()]] for point in points]
    else:
        with path.open(newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file)
    rows = rows[: case.head or None] * case.copies
    return {name: [row[index].strip() for row in rows] for index, name in enumerate(header)}


def holds_numbers(cells: list[str]) -> bool:
    try:
        return bool([float(cell) for cell in cells if cell])
    except ValueError:
        return False


def labels_of(cells: list[str]) -> list[float | None]:
    """Numbers stand; of two words, the more frequent is class 0, as StringIndexer has it."""
    if holds_numbers(cells):
        return [float(cell) if cell else None for cell in cells]
    counts = Counter(cell for cell in cells if cell)
    classes = sorted(counts, key=lambda name: (-counts[name], name))
    return [float(classes.index(cell)) if cell else None for cell in cells]


def load_frame(spark: SparkSession, case: Case, folder: Path) -> tuple[DataFrame, list[str]]:
    """One partition: the features, the label, the weight, and last the row's number, which changes no sort."""
    cells = read_cells(spark, case)
    features = case.features or [name for name in cells if name != case.target]
    columns: dict[str, Any] = {}
    for name in features:
        convert = float if holds_numbers(cells[name]) else str
        columns[name] = [convert(cell) if cell else None for cell in cells[name]]
    columns["label"] = labels_of(cells[case.target])
    if case.weight:
        columns["weight"] = [float(cell) for cell in cells[case.weight]]
    columns["row"] = list(range(len(cells[case.target])))
    pyarrow.parquet.write_table(pyarrow.table(columns), folder / "table.parquet")
    return spark.read.parquet(str(folder / "table.parquet")).coalesce(1).dropna(subset=["label"]), features


class Parts:
    """The training, validation and test frames, passing through the stages together."""

    def __init__(self, frame: DataFrame, settings: dict[str, Any]) -> None:
        validation, test = settings.get("validation", 0.2), settings.get("test", 0)
        weights = [1 - validation - test, float(validation), float(test)]
        held_out = validation + test > 0
        self.frames = frame.randomSplit(weights, settings.get("seed", 42)) if held_out else [frame]
        self.frames = self.frames[: 3 if test else 2]

    def apply(self, stage: Any) -> Any:
        model = stage.fit(self.frames[0]) if hasattr(stage, "fit") else stage
        self.frames = [model.transform(frame) for frame in self.frames]
        return model


def prepare(parts: Parts, features: list[str], case: Case) -> dict[str, Any]:
    """Leaves the vector in the column `features`, and returns what the stages learned."""
    invalid = case.settings.get("handleInvalid", "keep")
    strategy = case.settings.get("imputer", "mean")
    scaler = case.settings.get("scaler", "none")
    types = dict(parts.frames[0].dtypes)
    texts = [name for name in features if types[name] == "string"]
    numbers = [name for name in features if name not in texts + case.categorical]
    learned: dict[str, Any] = {"levels": [], "fills": []}
    if texts:
        indexer = StringIndexer(inputCols=texts, outputCols=[f"{name}_in" for name in texts], handleInvalid=invalid)
        learned["levels"] = [list(levels) for levels in parts.apply(indexer).labelsArray]
    for name in case.categorical:
        codes = [str(row[0]) for row in sorted(parts.frames[0].select(name).distinct().collect())]
        parts.apply(StringIndexerModel.from_labels(codes, name, f"{name}_in", invalid))
    imputed = strategy != "dropRows" and case.file.endswith(".csv")
    if imputed:
        imputer = Imputer(inputCols=numbers, outputCols=[f"{name}_in" for name in numbers], strategy=strategy)
        learned["fills"] = list(parts.apply(imputer).surrogateDF.first())
    elif strategy == "dropRows":
        parts.frames = [frame.dropna(subset=numbers) for frame in parts.frames]
    slots = [name if name in numbers and not imputed else f"{name}_in" for name in features]
    parts.apply(VectorAssembler(inputCols=slots, outputCol="assembled"))
    last: Any = None
    if "maxCategories" in case.settings:
        last = VectorIndexer(maxCategories=case.settings["maxCategories"], handleInvalid=invalid)
    elif scaler != "none":
        last = StandardScaler() if scaler == "standard" else Normalizer()
    if last:
        parts.apply(last.setInputCol("assembled").setOutputCol("features"))
    kept = [functions.col("features" if last else "assembled").alias("features"), "label", "row"]
    parts.frames = [frame.select(*kept, *(["weight"] if case.weight else [])).cache() for frame in parts.frames]
    return learned


def train(parts: Parts, case: Case) -> Any:
    settings = case.settings
    parameters = {SPARK_NAMES[name]: value for name, value in settings.items() if name in SPARK_NAMES}
    booster = (GBTRegressor if case.task == "regression" else GBTClassifier)(**parameters)
    booster.setSeed(settings.get("seed", 42)).setLeafCol("leaves")
    frame = parts.frames[0]
    if case.weight:
        booster.setWeightCol("weight")
    if "thresholds" in settings:
        booster.setThresholds([float(share) for share in settings["thresholds"].split(",")])
    if settings.get("earlyStopping"):
        booster.setValidationIndicatorCol("held")
        held = parts.frames[1].withColumn("held", functions.lit(True))
        frame = frame.withColumn("held", functions.lit(False)).union(held).coalesce(1)
    return booster.fit(frame)


def describe_node(saved: dict[str, Any]) -> dict[str, Any]:
    node = {name: saved[name] for name in ["prediction", "rawCount"]} | {"stats": saved["impurityStats"]}
    if saved["leftChild"] < 0:
        return node
    split = saved["split"]
    values = split["leftCategoriesOrThreshold"]
    question = {"threshold": values[0]} if split["numCategories"] < 0 else {"leftCategories": values}
    children = {"left": saved["leftChild"], "right": saved["rightChild"]}
    return node | children | question | {"feature": split["featureIndex"], "gain": saved["gain"]}


def describe_trees(model: Any, folder: Path) -> list[dict[str, Any]]:
    model.save(str(folder / "model"))
    saved = pyarrow.parquet.read_table(folder / "model/data").to_pylist()
    saved.sort(key=lambda row: row["nodeData"]["id"])
    return [
        {"weight": weight, "nodes": [describe_node(row["nodeData"]) for row in saved if row["treeID"] == index]}
        for index, weight in enumerate(model.treeWeights)
    ]


def describe_part(model: Any, frame: DataFrame, case: Case) -> dict[str, Any]:
    outputs = ["leaves"] if case.task == "regression" else ["leaves", "rawPrediction", "probability"]
    scored = model.transform(frame).select("row", "prediction", *outputs).collect()
    loss = [case.settings.get("loss", "squared")] if case.task == "regression" else []
    return {
        "rows": len(scored),
        "rowSum": sum(row["row"] for row in scored),
        "eachIteration": list(model.evaluateEachIteration(frame, *loss)),
        "probes": [
            {"row": row["row"], "prediction": row["prediction"]} | {name: list(row[name]) for name in outputs}
            for row in scored[:: max(1, len(scored) // PROBES)]
        ],
    }


def write_fixture(spark: SparkSession, case: Case) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        frame, features = load_frame(spark, case, Path(temporary))
        parts = Parts(frame, case.settings)
        learned = prepare(parts, features, case)
        model = train(parts, case)
        fixture = {
            "version": 1,
            "sparkVersion": spark.version,
            "case": asdict(case) | {"features": features},
            **learned,
            "trees": describe_trees(model, Path(temporary)),
            "debugString": model.toDebugString.replace(model.uid, "UID"),
            "importances": list(model.featureImportances.toArray()),
            "parts": [describe_part(model, part, case) for part in parts.frames],
        }
    spark.catalog.clearCache()
    text = json.dumps(fixture, separators=(",", ":"))
    (FIXTURES / f"{case.name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{case.name}: {model.getNumTrees} trees, {model.totalNumNodes} nodes", flush=True)


def main(names: list[str]) -> None:
    unknown = set(names) - {case.name for case in CASES}
    if unknown:
        sys.exit(f"No such case: {', '.join(sorted(unknown))}")
    FIXTURES.mkdir(exist_ok=True)
    spark = start_spark()
    for case in CASES:
        if not names or case.name in names:
            write_fixture(spark, case)
    spark.stop()


if __name__ == "__main__":
    main(sys.argv[1:])
