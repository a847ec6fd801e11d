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
from sklearn import datasets
from sklearn.metrics import log_loss, root_mean_squared_error
from sklearn.model_selection import train_test_split

ROUNDS = 1000
PATIENCE = 30
HELD_OUT = 0.2


@dataclass
class Part:
    features: pd.DataFrame
    target: np.ndarray


def read_table(table: dict[str, Any]) -> Part:
    path = Path(table["path"])
    if "bundled" in table and not path.exists():
        getattr(datasets, f"load_{table['bundled']}")(as_frame=True).frame.to_csv(path, index=False)
    frame = pd.read_csv(path, low_memory=False, **table.get("pandas", {})).drop(columns=table.get("drop", []))
    target = frame.pop(table["target"])
    # LightGBM and XGBoost refuse punctuation in names.
    frame.columns = [f"f{index}" for index in range(frame.shape[1])]
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].fillna("").astype(str).astype("category")
    return Part(frame, target.to_numpy(float) if table["task"] == "regression" else pd.factorize(target, sort=True)[0])


def split_rows(target: np.ndarray, classify: bool, seed: int) -> dict[str, list[int]]:
    def cut(rows: np.ndarray) -> list[np.ndarray]:
        return train_test_split(
            rows, test_size=HELD_OUT, random_state=seed, stratify=target[rows] if classify else None
        )

    rest, test = cut(np.arange(len(target)))
    train, validation = cut(rest)
    return {"train": sorted(train.tolist()), "validation": sorted(validation.tolist()), "test": sorted(test.tolist())}


def fit_lightgbm(library: Any, classify: bool, train: Part, validation: Part, seed: int) -> Any:
    kind = library.LGBMClassifier if classify else library.LGBMRegressor
    return kind(n_estimators=ROUNDS, random_state=seed, n_jobs=1, verbose=-1).fit(
        train.features,
        train.target,
        eval_X=validation.features,
        eval_y=validation.target,
        callbacks=[library.early_stopping(PATIENCE, verbose=False)],
    )


def fit_xgboost(library: Any, classify: bool, train: Part, validation: Part, seed: int) -> Any:
    kind = library.XGBClassifier if classify else library.XGBRegressor
    model = kind(n_estimators=ROUNDS, early_stopping_rounds=PATIENCE, enable_categorical=True, seed=seed, n_jobs=1)
    return model.fit(train.features, train.target, eval_set=[(validation.features, validation.target)], verbose=False)


def fit_catboost(library: Any, classify: bool, train: Part, validation: Part, seed: int) -> Any:
    kind = library.CatBoostClassifier if classify else library.CatBoostRegressor
    model = kind(iterations=ROUNDS, random_seed=seed, thread_count=1, verbose=False, allow_writing_files=False)
    return model.fit(
        train.features,
        train.target,
        cat_features=list(train.features.select_dtypes("category")),
        eval_set=(validation.features, validation.target),
        early_stopping_rounds=PATIENCE,
    )


PEERS: dict[str, Callable[[Any, bool, Part, Part, int], Any]] = {
    "lightgbm": fit_lightgbm,
    "xgboost": fit_xgboost,
    "catboost": fit_catboost,
}


def run_peer(peer: str, whole: Part, split: dict[str, list[int]], classify: bool, seed: int) -> dict[str, Any]:
    library = import_module(peer)
    train, validation, test = (Part(whole.features.iloc[rows], whole.target[rows]) for rows in split.values())
    began = time.process_time()
    model = PEERS[peer](library, classify, train, validation, seed)
    seconds = time.process_time() - began
    if classify:
        loss = log_loss(test.target, model.predict_proba(test.features), labels=np.unique(whole.target))
    else:
        loss = root_mean_squared_error(test.target, model.predict(test.features))
    return {"loss": loss, "seconds": seconds, "version": library.__version__}


def main() -> None:
    job = json.load(sys.stdin)
    folder = Path(job["folder"])
    for table in job["tables"]:
        whole = read_table(table)
        classify = table["task"] == "classification"
        for seed in job["seeds"]:
            split = split_rows(whole.target, classify, seed)
            (folder / f"{table['key']}.{seed}.split.json").write_text(json.dumps(split))
            for peer in job["peers"]:
                path = folder / f"{table['key']}.{seed}.{peer}.json"
                if not path.exists():
                    print(f"{peer} on {table['name']}, seed {seed}", file=sys.stderr, flush=True)
                    path.write_text(json.dumps(run_peer(peer, whole, split, classify, seed)))


if __name__ == "__main__":
    main()
