"""Five-fold CatBoost and LightGBM, averaged together. Reads its job as JSON on standard input; see peers.ts."""

import json
import sys
import time
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from peers import LIBRARIES, Part, Trial, read_table, split_rows
from sklearn.metrics import log_loss, root_mean_squared_error
from sklearn.model_selection import KFold, StratifiedKFold

FOLDS = 5


@dataclass
class Bag:
    """The mean prediction of one model per fold for the test rows."""

    predicted: np.ndarray
    out_of_fold_loss: float
    seconds: float


def loss_of(part: Part, predicted: np.ndarray) -> float:
    if predicted.ndim == 1:
        return root_mean_squared_error(part.target, predicted, sample_weight=part.weights)
    return log_loss(part.target, predicted, labels=range(predicted.shape[1]), sample_weight=part.weights)


def train_bag(run: dict[str, Any], pool: Part, test: Part, classify: bool, seed: int) -> Bag:
    library = import_module(run["library"])
    folds = (StratifiedKFold if classify else KFold)(FOLDS, shuffle=True, random_state=seed)
    predicted, losses, seconds = [], [], 0.0
    for train, validation in folds.split(pool.features, pool.target):
        trial = Trial(pool.take(train), pool.take(validation), classify, seed, run["parameters"])
        began = time.process_time()
        model = LIBRARIES[run["library"]](library, trial)
        seconds += time.process_time() - began
        predict = model.predict_proba if classify else model.predict
        losses.append(loss_of(trial.validation, predict(trial.validation.features)))
        predicted.append(predict(test.features))
    return Bag(np.mean(predicted, axis=0), float(np.mean(losses)), seconds)


def run_blend(table: dict[str, Any], seed: int) -> dict[str, Any]:
    """Each library runs with whichever of its settings does best out of fold, and only that run is timed."""
    whole = read_table(table)
    classify = table["task"] == "classification"
    split = split_rows(whole.target, classify, seed)
    pool, test = whole.take(sorted(split["train"] + split["validation"])), whole.take(split["test"])
    best = {
        library: min(
            (train_bag(run, pool, test, classify, seed) for run in table["runs"] if run["library"] == library),
            key=lambda bag: bag.out_of_fold_loss,
        )
        for library in ("lightgbm", "catboost")
    }
    return {
        "loss": loss_of(test, np.mean([bag.predicted for bag in best.values()], axis=0)),
        "seconds": sum(bag.seconds for bag in best.values()),
        "alone": {library: loss_of(test, bag.predicted) for library, bag in best.items()},
    }


def main() -> None:
    job = json.load(sys.stdin)
    for seed in job["seeds"]:
        for table in job["tables"]:
            path = Path(f"{table['stem']}.{seed}.{table['key']}.json")
            if not path.exists():
                print(f"Five folds on {table['name']}, seed {seed}", file=sys.stderr, flush=True)
                path.write_text(json.dumps(run_blend(table, seed)))


if __name__ == "__main__":
    main()
