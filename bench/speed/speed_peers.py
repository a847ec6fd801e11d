"""The native peers: `speed_peers.py NAME TABLE` does the work on each line of its input. See Peer in peers.ts.

Each library is imported where it is used, so that a process pays only for its own.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

Table = dict[str, str]
Work = dict[str, Any]
Runner = Callable[[Work], dict[str, float]]


def load(table: Table, part: str, like: Any = None) -> tuple[Any, Any]:
    """Features with text as categories (those of `like`, if given), and the target as numbers."""
    frame = pd.read_csv(table[part])
    target = frame.pop(table["target"])
    for name in frame.select_dtypes(exclude="number"):
        frame[name] = frame[name].astype("category")
        if like is not None:
            frame[name] = frame[name].cat.set_categories(like[name].cat.categories)
    if "positive" in table:
        positive = table["positive"]
        target = target == (int(positive) if pd.api.types.is_numeric_dtype(target) else positive)
    return frame, target.to_numpy(float)


def mean_loss(table: Table, actual: Any, predicted: Any) -> float:
    if "positive" in table:
        return float(-np.log(np.where(actual == 1, predicted, 1 - predicted)).mean())
    return float(((actual - predicted) ** 2).mean())


def lightgbm_parameters(table: Table, threads: int) -> Work:
    objective = "binary" if "positive" in table else "regression"
    trees = {"learning_rate": 0.1, "max_depth": 6, "num_leaves": 64, "min_data_in_leaf": 20, "lambda_l2": 1}
    return trees | {"objective": objective, "max_bin": 255, "num_threads": threads, "verbose": -1}


def fit_lightgbm(table: Table, features: Any, target: Any, threads: int) -> Callable[[Any], Any]:
    import lightgbm

    model = lightgbm.train(lightgbm_parameters(table, threads), lightgbm.Dataset(features, target), 100)
    return lambda rows: model.predict(rows, num_threads=1)


def fit_xgboost(table: Table, features: Any, target: Any, threads: int) -> Callable[[Any], Any]:
    import xgboost

    objective = "binary:logistic" if "positive" in table else "reg:squarederror"
    parameters = {"objective": objective, "tree_method": "hist", "eta": 0.1, "max_depth": 6, "max_bin": 255}
    # It has no limit on a leaf's rows, but under the squared loss the Hessian sum counts them.
    parameters["min_child_weight"] = 1 if "positive" in table else 20
    rows = xgboost.QuantileDMatrix(features, target, max_bin=255, nthread=threads, enable_categorical=True)
    return xgboost.train(parameters | {"nthread": threads}, rows, 100).inplace_predict


def booster(name: str, table: Table) -> Runner:
    """From columns in memory to a model, binning included."""
    __import__(name)
    fit = {"lightgbm": fit_lightgbm, "xgboost": fit_xgboost}[name]
    features, target = load(table, "train")
    test_features, test_target = load(table, "test", features)

    def run(work: Work) -> dict[str, float]:
        started = time.perf_counter()
        predict = fit(table, features, target, work["threads"])
        seconds = time.perf_counter() - started
        return {"seconds": seconds, "loss": mean_loss(table, test_target, predict(test_features))}

    return run


def timed(action: Callable[[], Any]) -> Runner:
    def run(_: Work) -> dict[str, float]:
        started = time.perf_counter()
        action()
        return {"seconds": time.perf_counter() - started}

    return run


def spark(table: Table) -> Runner:
    """Only the fit is timed: the rows are coded, assembled and cached, and a small fit has warmed the JVM."""
    from pyspark.ml.functions import array_to_vector
    from pyspark.ml.regression import GBTRegressor
    from pyspark.sql import SparkSession, functions

    # StringIndexer takes minutes to plan for this many columns, so the codes and their metadata are made here.
    features, target = load(table, "train")
    slots: dict[str, list[dict[str, int]]] = {"nominal": [], "numeric": []}
    for index, name in enumerate(features):
        if features[name].dtype == "category":
            slots["nominal"].append({"idx": index, "num_vals": len(features[name].cat.categories)})
            features[name] = features[name].cat.codes
        else:
            slots["numeric"].append({"idx": index})
    coded = table["train"].replace(".csv", "-coded.csv")
    features.copy().assign(label=target).to_csv(coded, index=False, header=False)

    builder = SparkSession.builder.master("local[2]").config("spark.driver.memory", "4g")
    local = builder.config("spark.ui.enabled", "false")
    frame = local.getOrCreate().read.csv(coded, schema=",".join(f"{name} double" for name in [*features, "label"]))
    metadata = {"ml_attr": {"attrs": slots, "num_attrs": features.shape[1]}}
    rows = frame.select(
        array_to_vector(functions.array(*features)).alias("features", metadata=metadata), "label"
    ).cache()
    GBTRegressor(maxIter=1, maxDepth=4, maxBins=330).fit(rows)
    return timed(lambda: GBTRegressor(maxIter=10, maxDepth=10, maxBins=330).fit(rows))


def file_to_model(table: Table, out: str, settings: str) -> None:
    """What `boostlab train` does, on two threads: the benchmark's 100 rounds, or Boostlab's given default settings."""
    import lightgbm

    features, target = load(table, "train")
    parameters = lightgbm_parameters(table, 2) | json.loads(settings)
    held_out = np.random.default_rng(0).random(len(target)) < parameters.pop("validation", 0)
    if held_out.any():
        rows = lightgbm.Dataset(features[~held_out], target[~held_out])
        checks = [rows.create_valid(features[held_out], target[held_out])]
    else:
        rows, checks = lightgbm.Dataset(features, target), []
    lightgbm.train(parameters, rows, valid_sets=checks).save_model(out)


def main() -> None:
    name, table = sys.argv[1], json.loads(sys.argv[2])
    if name == "file-to-model":
        return file_to_model(table, *sys.argv[3:])
    if name == "pandas":
        run = timed(lambda: pd.read_csv(table["train"]))
    else:
        run = spark(table) if name == "spark" else booster(name, table)
    print("{}", flush=True)
    for line in sys.stdin:
        print(json.dumps(run(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
