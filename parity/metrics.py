"""Write the metric fixture from real scikit-learn and Spark, or with --check compare it with a fresh run."""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyspark
import sklearn
from pyspark.ml.evaluation import (
    BinaryClassificationEvaluator,
    MulticlassClassificationEvaluator,
    RegressionEvaluator,
)
from pyspark.ml.linalg import Vectors
from pyspark.sql import SparkSession
from sklearn import metrics
from sklearn.calibration import calibration_curve

FIXTURE = Path(__file__).parent.parent / "src/engine/evaluation/fixtures/metrics.json"
ROWS = 60

Case = dict[str, Any]


def make_case(classes: int, *, ties: bool, weighted: bool, seed: int) -> Case:
    """Noisy predictions. With ties, probabilities are sixteenths, 0 and 1 among them."""
    random = np.random.default_rng(seed)
    kind = {0: "regression", 2: "binary"}.get(classes, "multiclass")
    case: Case = {
        "name": kind + (", ties" if ties else "") + (", weights" if weighted else ""),
        "weights": random.choice([0, 0.25, 1, 1.5, 4], ROWS).tolist() if weighted else None,
    }
    if classes == 0:
        actual = random.gamma(2, 50, ROWS).round(2)
        predicted = (0.8 * actual + random.normal(30, 25, ROWS)).round(-1 if ties else 3)
        return case | {"actual": actual.tolist(), "predicted": predicted.tolist(), "probabilities": []}
    labels = random.choice(classes, ROWS, p=np.arange(classes, 0, -1) / sum(range(classes + 1)))
    odds = np.exp(random.normal(0, 1.5, (ROWS, classes)) + 1.5 * np.eye(classes)[labels])
    shares = odds / odds.sum(axis=1, keepdims=True)
    if ties:
        shares = np.array([random.multinomial(16, row) for row in shares]) / 16
        shares[0] = np.eye(classes)[(labels[0] + 1) % classes]
    predicted = shares.argmax(axis=1)
    return case | {"actual": labels.tolist(), "predicted": predicted.tolist(), "probabilities": shares.T.tolist()}


def from_sklearn(case: Case) -> dict[str, Any]:
    actual, predicted = case["actual"], case["predicted"]
    weights = {"sample_weight": case["weights"]}
    if not case["probabilities"]:
        return {
            "mse": metrics.mean_squared_error(actual, predicted, **weights),
            "rmse": metrics.root_mean_squared_error(actual, predicted, **weights),
            "mae": metrics.mean_absolute_error(actual, predicted, **weights),
            "r2": metrics.r2_score(actual, predicted, **weights),
            "explainedVariance": metrics.explained_variance_score(actual, predicted, **weights),
        }
    shares = np.array(case["probabilities"]).T
    binary = shares.shape[1] == 2
    scores = shares[:, 1] if binary else shares
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(
        actual, predicted, average="binary" if binary else "macro", zero_division=0, **weights
    )
    values = {
        "accuracy": metrics.accuracy_score(actual, predicted, **weights),
        "error": metrics.zero_one_loss(actual, predicted, **weights),
        "logLoss": metrics.log_loss(actual, shares, **weights),
        "precision": precision,
        "recall": recall,
        "f1": f1,
        "weightedF1": metrics.f1_score(actual, predicted, average="weighted", **weights),
        "mcc": metrics.matthews_corrcoef(actual, predicted, **weights),
        "rocAuc": metrics.roc_auc_score(actual, scores, multi_class="ovr", **weights),
        "averagePrecision": metrics.average_precision_score(actual, scores, **weights),
    }
    if binary:
        rates = metrics.confusion_matrix(actual, predicted, normalize="true", **weights).ravel()
        names = ["trueNegativeRate", "falsePositiveRate", "falseNegativeRate", "truePositiveRate"]
        values |= dict(zip(names, rates, strict=True))
        values["hardRocAuc"] = metrics.roc_auc_score(actual, predicted, **weights)
    return values


def sklearn_details(case: Case) -> dict[str, Any]:
    """The confusion matrix, and class 1's ROC curve and calibration (which takes no weights)."""
    if not case["probabilities"]:
        return {}
    positive, scores = np.array(case["actual"]) == 1, case["probabilities"][1]
    details = {
        "confusion": metrics.confusion_matrix(case["actual"], case["predicted"], sample_weight=case["weights"]).tolist()
    }
    if case["weights"] is None:
        details["roc"] = np.array(metrics.roc_curve(positive, scores, drop_intermediate=False)).T[1:].tolist()
        curve = calibration_curve(positive, scores, n_bins=10, strategy="quantile")
        details["calibration"] = np.array(curve).T.tolist()
    return details


def from_spark(spark: SparkSession, case: Case) -> dict[str, float]:
    shares = np.array(case["probabilities"] or [[0.0] * ROWS]).T
    rows = zip(case["actual"], case["predicted"], case["weights"] or [1] * ROWS, shares, strict=True)
    frame = spark.createDataFrame(
        [(float(actual), float(guess), float(weight), Vectors.dense(share)) for actual, guess, weight, share in rows],
        ["label", "prediction", "weight", "probability"],
    ).cache()

    def run(evaluator: Any, names: dict[str, str]) -> dict[str, float]:
        evaluator.setWeightCol("weight")
        return {ours: evaluator.setMetricName(theirs).evaluate(frame) for ours, theirs in names.items()}

    if not case["probabilities"]:
        names = {"mse": "mse", "rmse": "rmse", "mae": "mae", "sparkR2": "r2", "sparkExplainedVariance": "var"}
        return run(RegressionEvaluator(), names)
    names = {
        "accuracy": "accuracy",
        "error": "hammingLoss",
        "weightedPrecision": "weightedPrecision",
        "weightedF1": "f1",
        "sparkLogLoss": "logLoss",
    }
    if shares.shape[1] > 2:
        return run(MulticlassClassificationEvaluator(), names)
    names |= {
        "precision": "precisionByLabel",
        "recall": "recallByLabel",
        "f1": "fMeasureByLabel",
        "truePositiveRate": "truePositiveRateByLabel",
        "falsePositiveRate": "falsePositiveRateByLabel",
    }
    soft = BinaryClassificationEvaluator(rawPredictionCol="probability")
    hard = BinaryClassificationEvaluator(rawPredictionCol="prediction")
    return (
        run(MulticlassClassificationEvaluator(metricLabel=1.0), names)
        | run(soft, {"rocAuc": "areaUnderROC", "sparkPrArea": "areaUnderPR"})
        | run(hard, {"hardRocAuc": "areaUnderROC", "hardPrArea": "areaUnderPR"})
    )


def build() -> dict[str, Any]:
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    shapes = [
        (classes, ties, weighted) for classes in (0, 2, 4) for ties in (False, True) for weighted in (False, True)
    ]
    cases = [
        make_case(classes, ties=ties, weighted=weighted, seed=seed)
        for seed, (classes, ties, weighted) in enumerate(shapes)
    ]
    results = [
        case | {"sklearn": from_sklearn(case), "spark": from_spark(spark, case)} | sklearn_details(case)
        for case in cases
    ]
    spark.stop()
    return {"versions": {"sklearn": sklearn.__version__, "spark": pyspark.__version__}, "cases": results}


def differences(stored: dict[str, Any], fresh: dict[str, Any]) -> list[str]:
    return [
        f"{old['name']}: {library} {name} was {value}, is {new[library][name]}"
        for old, new in zip(stored["cases"], fresh["cases"], strict=True)
        for library in ("sklearn", "spark")
        for name, value in old[library].items()
        if not math.isclose(value, new[library][name], rel_tol=1e-12, abs_tol=1e-12)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    fresh = build()
    if not check:
        FIXTURE.write_text(json.dumps(fresh, separators=(",", ":"), allow_nan=False) + "\n")
    elif found := differences(json.loads(FIXTURE.read_text()), fresh):
        sys.exit("\n".join(found))
    print(f"{len(fresh['cases'])} cases {'agree' if check else 'written'}")


if __name__ == "__main__":
    main()
