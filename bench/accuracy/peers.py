"""Splits each table and trains the peers on it. Reads its job as JSON on standard input; see peers.ts.

Every result is one file in the cache folder, and only the missing ones are computed.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import log_loss, root_mean_squared_error
from sklearn.model_selection import train_test_split
from sources import make_table

# The most that our own defaults allow.
ROUNDS = 2000
PATIENCE = 80
HELD_OUT = 0.2


@dataclass
class Part:
    features: pd.DataFrame
    target: np.ndarray
    weights: np.ndarray | None

    def take(self, rows: list[int]) -> "Part":
        return Part(self.features.iloc[rows], self.target[rows], None if self.weights is None else self.weights[rows])


@dataclass
class Trial:
    train: Part
    validation: Part
    classify: bool
    seed: int
    parameters: dict[str, Any]


def read_table(table: dict[str, Any]) -> Part:
    path = Path(table["path"])
    if "source" in table and not path.exists():
        make_table(table["source"]).to_csv(path, index=False)
    frame = pd.read_csv(path, low_memory=False, **table.get("pandas", {})).drop(columns=table.get("drop", []))
    target = frame.pop(table["target"])
    weights = frame.pop(table["weight"]).to_numpy(float) if "weight" in table else None
    # The peers' limits are absolute, so weights below 1 on average are scaled up for them, as a careful user would.
    if weights is not None:
        weights = weights / min(1, weights.mean())
    # LightGBM and XGBoost refuse punctuation in names.
    frame.columns = [f"f{index}" for index in range(frame.shape[1])]
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].fillna("").astype(str).astype("category")
    values = target.to_numpy(float) if table["task"] == "regression" else pd.factorize(target, sort=True)[0]
    return Part(frame, values, weights)


def split_rows(target: np.ndarray, classify: bool, seed: int) -> dict[str, list[int]]:
    def cut(rows: np.ndarray) -> list[np.ndarray]:
        return train_test_split(
            rows, test_size=HELD_OUT, random_state=seed, stratify=target[rows] if classify else None
        )

    rest, test = cut(np.arange(len(target)))
    train, validation = cut(rest)
    return {"train": sorted(train.tolist()), "validation": sorted(validation.tolist()), "test": sorted(test.tolist())}


def fit_lightgbm(library: Any, trial: Trial) -> Any:
    kind = library.LGBMClassifier if trial.classify else library.LGBMRegressor
    return kind(n_estimators=ROUNDS, random_state=trial.seed, n_jobs=1, verbose=-1, **trial.parameters).fit(
        trial.train.features,
        trial.train.target,
        sample_weight=trial.train.weights,
        eval_X=trial.validation.features,
        eval_y=trial.validation.target,
        eval_sample_weight=[trial.validation.weights],
        callbacks=[library.early_stopping(PATIENCE, verbose=False)],
    )


def fit_xgboost(library: Any, trial: Trial) -> Any:
    kind = library.XGBClassifier if trial.classify else library.XGBRegressor
    limits = {"n_estimators": ROUNDS, "early_stopping_rounds": PATIENCE}
    return kind(**limits, enable_categorical=True, seed=trial.seed, n_jobs=1).fit(
        trial.train.features,
        trial.train.target,
        sample_weight=trial.train.weights,
        eval_set=[(trial.validation.features, trial.validation.target)],
        sample_weight_eval_set=[trial.validation.weights],
        verbose=False,
    )


def fit_catboost(library: Any, trial: Trial) -> Any:
    def pool(part: Part) -> Any:
        categories = list(part.features.select_dtypes("category"))
        return library.Pool(part.features, part.target, weight=part.weights, cat_features=categories)

    kind = library.CatBoostClassifier if trial.classify else library.CatBoostRegressor
    model = kind(iterations=ROUNDS, random_seed=trial.seed, thread_count=1, verbose=False, allow_writing_files=False)
    return model.fit(pool(trial.train), eval_set=pool(trial.validation), early_stopping_rounds=PATIENCE)


LIBRARIES: dict[str, Callable[[Any, Trial], Any]] = {
    "lightgbm": fit_lightgbm,
    "xgboost": fit_xgboost,
    "catboost": fit_catboost,
}


def run_peer(name: str, trial: Trial, test: Part, classes: np.ndarray) -> dict[str, Any]:
    library = import_module(name)
    began = time.process_time()
    model = LIBRARIES[name](library, trial)
    seconds = time.process_time() - began
    if trial.classify:
        loss = log_loss(test.target, model.predict_proba(test.features), labels=classes, sample_weight=test.weights)
    else:
        loss = root_mean_squared_error(test.target, model.predict(test.features), sample_weight=test.weights)
    return {"loss": loss, "seconds": seconds, "version": library.__version__}


def main() -> None:
    job = json.load(sys.stdin)
    for table in job["tables"]:
        whole = read_table(table)
        classify = table["task"] == "classification"
        for seed in job["seeds"]:
            split = split_rows(whole.target, classify, seed)
            Path(f"{table['stem']}.{seed}.split.json").write_text(json.dumps(split))
            train, validation, test = (whole.take(rows) for rows in split.values())
            for run in table["runs"]:
                path = Path(f"{table['stem']}.{seed}.{run['key']}.json")
                if not path.exists():
                    print(f"{run['key']} on {table['name']}, seed {seed}", file=sys.stderr, flush=True)
                    trial = Trial(train, validation, classify, seed, run["parameters"])
                    path.write_text(json.dumps(run_peer(run["library"], trial, test, np.unique(whole.target))))


if __name__ == "__main__":
    main()
