"""Write the Standard recipe's fixture from real XGBoost, or with --check compare it with a fresh run."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xgboost

FIXTURE = Path(__file__).parent.parent / "src/engine/training/standard/fixtures/xgboost.json"
ROWS = 600
LEVELS = 9

OBJECTIVES: dict[str, dict[str, Any]] = {
    "squared": {"objective": "reg:squarederror"},
    "logistic": {"objective": "binary:logistic"},
    "softmax": {"objective": "multi:softprob", "num_class": 3},
    # By default XGBoost inflates the Poisson Hessian by exp(0.7).
    "poisson": {"objective": "count:poisson", "max_delta_step": 0},
    "gamma": {"objective": "reg:gamma"},
}
USUAL = {"rounds": 20, "learningRate": 0.3, "maxDepth": 4, "l2": 1, "minLeafHessian": 1, "minGain": 0}
COMPLETE = ["coarse", "fine", "flag", "skewed"]
GAPPED = [*COMPLETE, "often_blank", "blank_when_high"]

Case = dict[str, Any]


def make_columns() -> dict[str, Any]:
    """Features with at most 255 distinct values each, a target for each loss, and weights."""
    random = np.random.default_rng(7)
    coarse = random.integers(0, 12, ROWS)
    fine = random.integers(-120, 120, ROWS) / 8
    flag = random.integers(0, 2, ROWS)
    skewed = np.minimum(random.geometric(0.08, ROWS), 200)
    first, second = random.normal(size=(2, ROWS)).round(1)
    group = random.integers(0, LEVELS, ROWS)
    signal = np.sin(coarse) + fine / 10 * (2 * flag - 1) + np.log(skewed) / 3 + first / 2 + second / 2 + group % 3 / 2
    signal = (signal - signal.mean()) / signal.std()
    return {
        "coarse": coarse,
        "fine": fine,
        "flag": flag,
        "skewed": skewed,
        "often_blank": np.where(random.random(ROWS) < 0.3, np.nan, first),
        "blank_when_high": np.where(second > 0.8, np.nan, second),
        "group": group,
        "weight": random.uniform(0.25, 3, ROWS).round(2),
        "squared": (3 * signal + random.normal(10, 1, ROWS)).round(3),
        "logistic": (2 * signal + random.logistic(size=ROWS) > 0.7).astype(int),
        "softmax": np.digitize(signal + random.normal(0, 0.5, ROWS), [-0.6, 0.3]),
        "poisson": random.poisson(np.exp(1 + signal / 3)),
        "gamma": random.gamma(8, np.exp(signal / 3)).round(3),
    }


def make_cases() -> list[Case]:
    def case(loss: str, name: str, features: list[str], weighted: bool = False, **settings: float) -> Case:
        # Of equal gains XGBoost takes the first column's and we the first name's, so the columns are sorted.
        chosen = USUAL | settings | {"loss": loss}
        return {"name": f"{loss}, {name}", "features": sorted(features), "weighted": weighted, "settings": chosen}

    main = ["squared", "logistic", "softmax"]
    return [
        *(case(loss, "no blanks", COMPLETE) for loss in main),
        *(case(loss, "missing values", GAPPED) for loss in OBJECTIVES),
        *(case(loss, "weights", GAPPED, weighted=True) for loss in main),
        case("squared", "limits", GAPPED, l2=7.5, minLeafHessian=15, minGain=4, maxDepth=6),
        case("logistic", "long and deep", GAPPED, rounds=100, learningRate=0.1, maxDepth=6),
        case("squared", "categories", [*COMPLETE, "group"], maxDepth=3),
    ]


def predict(case: Case, columns: dict[str, Any]) -> list[float]:
    """XGBoost's predictions for its own training rows; for softmax, each row's three probabilities."""
    settings = case["settings"]
    rows = xgboost.DMatrix(
        np.column_stack([columns[name] for name in case["features"]]),
        label=columns[settings["loss"]],
        weight=columns["weight"] if case["weighted"] else None,
        feature_types=["c" if name == "group" else "q" for name in case["features"]],
        enable_categorical=True,
    )
    parameters = OBJECTIVES[settings["loss"]] | {
        "tree_method": "hist",
        "nthread": 1,
        "eta": settings["learningRate"],
        "max_depth": settings["maxDepth"],
        "lambda": settings["l2"],
        "min_child_weight": settings["minLeafHessian"],
        "gamma": settings["minGain"],
        "max_cat_to_onehot": 1,
    }
    return xgboost.train(parameters, rows, settings["rounds"]).predict(rows).astype(float).round(6).ravel().tolist()


def build() -> dict[str, Any]:
    columns = make_columns()
    return {
        "xgboost": xgboost.__version__,
        "columns": {name: [None if np.isnan(x) else x for x in values.tolist()] for name, values in columns.items()},
        "cases": [case | {"predictions": predict(case, columns)} for case in make_cases()],
    }


def write_or_check(path: Path, fresh: dict[str, Any], cases_of: Callable[[dict[str, Any]], list[Case]]) -> None:
    """A case's result is its `predictions`, or else its `loss`."""
    parser = argparse.ArgumentParser(description=f"Write {path.name}, or compare it with a fresh run.")
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    if check:
        for old, new in zip(cases_of(json.loads(path.read_text())), cases_of(fresh), strict=True):
            result = "predictions" if "predictions" in old else "loss"
            if not np.allclose(old[result], new[result], rtol=0, atol=1e-5):
                sys.exit(f"{old.get('name', old['settings'])}: the library now gives another result")
    else:
        path.write_text(json.dumps(fresh, separators=(",", ":"), allow_nan=False) + "\n")
    print(f"{len(cases_of(fresh))} cases {'agree' if check else 'written'}")


if __name__ == "__main__":
    write_or_check(FIXTURE, build(), lambda fixture: fixture["cases"])
