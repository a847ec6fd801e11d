"""Writes the fixture of the import tests: models saved by XGBoost, LightGBM and CatBoost, with their own answers.

python parity/foreign_models.py [FOLDER ...]

Each FOLDER holds another XGBoost: pip install --no-deps --target FOLDER xgboost==1.7.6 (and xgboost-cpu==2.1.4).
A case is a folder of the zip: `model`, `rows.csv` (the probes) and `answers.json`. The probes are training rows with
one cell changed: to a threshold, to the doubles and floats beside it, to 0, to a blank or to an unseen level.
"""

import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import numpy
import pandas
from command import ROOT

FIXTURE = ROOT / "src/engine/formats/foreign/fixtures/models.zip"
NUMBERS = ["size", "gappy count", "tiny"]
CATEGORIES = ["town", "grade"]
# CatBoost hashes names of up to 3, 8, 16, 32 and 64 bytes, and longer ones, each in its own way.
TOWNS = ["Ash", "Birch", "Cedar Point", "Dogwood on the Water", "Elm " * 9 + "End", "Fir " * 40 + "End", "O'Hare"]
ROUNDS = 6
SHAP_ROWS = 12


def training_table() -> pandas.DataFrame:
    random = numpy.random.default_rng(0)
    count = 400
    town, grade = random.integers(len(TOWNS), size=count), random.choice([3, 9, 40, 70], count)
    size = random.normal(size=count).round(3)
    gappy = numpy.where(random.random(count) < 0.2, numpy.nan, random.integers(-3, 6, count))
    tiny = numpy.where(random.random(count) < 0.3, 0, random.normal(size=count).round(2) / 1000)
    signal = size + numpy.nan_to_num(gappy, nan=7) / 4 + numpy.sin(2 * town) + (grade == 9) + (tiny == 0) + tiny * 500
    signal += random.normal(size=count) / 3 - 1.2
    return pandas.DataFrame(
        {
            "size": size,
            "gappy count": gappy,
            "tiny": tiny,
            "town": [None if random.random() < 0.08 else TOWNS[code] for code in town],
            "grade": grade,
            "amount": numpy.exp(signal / 3).round(4) * 10,
            "visits": random.poisson(numpy.exp(signal / 3)),
            "sold": numpy.where(signal > 0.4, "gone", "kept"),
            "band": numpy.array(["low", "mid", "top"])[numpy.digitize(signal, [-0.6, 0.8])],
        }
    )


TRAIN = training_table()


def labels(target: str) -> Any:
    return pandas.Categorical(TRAIN[target]).codes if target in ("sold", "band") else TRAIN[target]


def probes(thresholds: list[tuple[int, float]]) -> pandas.DataFrame:
    random = numpy.random.default_rng(1)
    changes: list[tuple[str, Any]] = [(name, value) for name in NUMBERS for value in (numpy.nan, 0.0)]
    changes += [("town", None), ("town", "Nowhere"), ("grade", 5), ("grade", 99)]
    usable = [(feature, at) for feature, at in dict.fromkeys(thresholds) if feature < len(NUMBERS) and abs(at) < 1e30]
    for feature, at in usable[:5]:
        single = numpy.float32(at)
        floats = [float(numpy.nextafter(single, numpy.float32(way))) for way in (-numpy.inf, numpy.inf)]
        edges = [at, *((float(single) + other) / 2 for other in floats)]
        beside = [numpy.nextafter(edge, way) for edge in edges for way in (-numpy.inf, numpy.inf)]
        changes += [(NUMBERS[feature], value) for value in edges + beside]
    rows = TRAIN[NUMBERS + CATEGORIES].iloc[random.integers(len(TRAIN), size=len(changes))].reset_index(drop=True)
    for row, (name, value) in enumerate(changes):
        rows.loc[row, name] = value
    return rows


def as_frame(rows: pandas.DataFrame) -> pandas.DataFrame:
    frame = rows[NUMBERS].copy()
    for name in CATEGORIES:
        levels = sorted(TRAIN[name].dropna().unique())
        frame[name] = pandas.Categorical(rows[name].where(rows[name].isin(levels)), categories=levels)
    return frame


def as_array(rows: pandas.DataFrame) -> Any:
    return rows[[*NUMBERS, "grade"]].to_numpy(float)


def record(folder: Path, rows: pandas.DataFrame, predicted: Any, shap: Any, **facts: Any) -> None:
    """`shap` is rows x outputs x (features + 1), in any shape that flattens to that."""
    rows.to_csv(folder / "rows.csv", index=False, float_format=lambda value: repr(float(value)))
    answers = {
        "predicted": numpy.asarray(predicted, float).reshape(len(rows), -1).tolist(),
        "shap": shap if shap is None else [float(f"{value:.7g}") for value in numpy.ravel(shap[:SHAP_ROWS])],
    }
    (folder / "answers.json").write_text(json.dumps(answers | facts))


def case_folder(out: Path, name: str) -> Path:
    (out / name).mkdir(parents=True)
    return out / name


def xgboost_cases(out: Path) -> None:
    import xgboost

    major = int(xgboost.__version__[0])
    cases: dict[str, tuple[str, dict[str, Any]]] = {
        "squared": ("amount", {"eta": 0.2, "lambda": 2, "max_depth": 4}),
        "logistic": ("sold", {"objective": "binary:logistic"}),
        "softprob": ("band", {"objective": "multi:softprob", "num_class": 3}),
        "poisson": ("visits", {"objective": "count:poisson"}),
        "dart": ("amount", {"booster": "dart", "rate_drop": 0.5}),
        "best": ("visits", {"eta": 1, "max_depth": 4}),
        "array": ("sold", {"objective": "binary:logistic", "base_score": 0.2}),
        "pruned": ("amount", {"tree_method": "exact", "gamma": 150}),
    }
    if major >= 3:
        cases |= {
            "gamma": ("amount", {"objective": "reg:gamma"}),
            "tweedie": ("visits", {"objective": "reg:tweedie", "tweedie_variance_power": 1.3}),
            "absolute": ("amount", {"objective": "reg:absoluteerror"}),
            "quantile": ("amount", {"objective": "reg:quantileerror", "quantile_alpha": 0.8}),
            "huber": ("amount", {"objective": "reg:pseudohubererror", "huber_slope": 9, "base_score": 10}),
            "forest": (
                "band",
                {"objective": "multi:softprob", "num_class": 3, "num_parallel_tree": 2, "subsample": 0.6},
            ),
            "two-scores": ("sold", {"objective": "multi:softprob", "num_class": 2}),
            "accents": ("amount", {}),
        }

    def matrix(name: str, rows: pandas.DataFrame, label: Any = None) -> Any:
        if name in ("array", "pruned"):
            types = ["q", "q", "q", "c" if name == "array" else "q"]
            return xgboost.DMatrix(as_array(rows), label, feature_types=types, enable_categorical=True)
        frame = as_frame(rows)
        if name == "accents":
            frame["town"] = frame["town"].cat.rename_categories({"Birch": "Bjørk"})
        if major >= 3:
            return xgboost.DMatrix(frame, label, enable_categorical=True)
        # Older releases cannot read this pandas, so they get what they would make of the frame.
        codes = frame.assign(**{name: frame[name].cat.codes.replace(-1, numpy.nan) for name in CATEGORIES})
        names, types = list(frame.columns), ["float"] * 3 + ["c"] * 2
        return xgboost.DMatrix(
            codes.to_numpy(float), label, feature_names=names, feature_types=types, enable_categorical=True
        )

    for index, (name, (target, settings)) in enumerate(cases.items()):
        folder = case_folder(out, f"xgboost-{xgboost.__version__}-{name}")
        settings = {"tree_method": "hist", "max_depth": 3, "nthread": 1} | settings
        if name == "best":
            fit, held = matrix(name, TRAIN[:300], labels(target)[:300]), matrix(name, TRAIN[300:], labels(target)[300:])
            booster = xgboost.train(
                settings, fit, 30, evals=[(held, "held")], early_stopping_rounds=3, verbose_eval=False
            )
        else:
            booster = xgboost.train(settings, matrix(name, TRAIN, labels(target)), ROUNDS)
        (folder / "model").write_bytes(booster.save_raw("ubj" if index % 2 else "json"))
        dump = "".join(booster.get_dump())
        names = booster.feature_names or ["f0", "f1", "f2", "f3"]
        splits = re.findall(r"\[([^<\]]+)<([^\]]+)\]", dump)
        rows = probes([(names.index(column), float(numpy.float32(at))) for column, at in splits])
        used = {"iteration_range": (0, booster.best_iteration + 1)} if name == "best" else {}
        predicted = booster.predict(matrix(name, rows), **used)
        shap = None if name == "two-scores" else booster.predict(matrix(name, rows), pred_contribs=True, **used)
        rows = rows.drop(columns="town") if name in ("array", "pruned") else rows
        record(folder, rows.replace("Birch", "Bjørk") if name == "accents" else rows, predicted, shap, target=target)

    if major >= 3:
        plain = matrix("pruned", TRAIN, labels("sold"))
        refused: dict[str, tuple[dict[str, Any], Any]] = {
            "rank": ({"objective": "rank:pairwise"}, plain),
            "linear": ({"booster": "gblinear"}, plain),
            "targets": ({}, matrix("pruned", TRAIN, TRAIN[["amount", "visits"]])),
            "vector": ({"objective": "multi:softprob", "num_class": 2, "multi_strategy": "multi_output_tree"}, plain),
        }
        for name, (settings, data) in refused.items():
            booster = xgboost.train(settings | {"nthread": 1}, data, 1)
            (out / f"refused/xgboost-{name}").write_bytes(booster.save_raw("json"))
        (out / "refused/pickle").write_bytes(pickle.dumps(booster)[:300])
    if major == 1:
        (out / "refused/xgboost-binary").write_bytes(booster.save_raw("deprecated")[:300])
        booster.dump_model(str(out / "refused/xgboost-dump"), dump_format="json")


def lightgbm_cases(out: Path) -> None:
    import lightgbm

    cases: dict[str, tuple[str, dict[str, Any]]] = {
        "squared": ("amount", {"lambda_l2": 2}),
        "binary": ("sold", {"objective": "binary"}),
        "steep": ("sold", {"objective": "binary", "sigmoid": 0.7}),
        "multiclass": ("band", {"objective": "multiclass", "num_class": 3}),
        "poisson": ("visits", {"objective": "poisson"}),
        "gamma": ("amount", {"objective": "gamma"}),
        "tweedie": ("visits", {"objective": "tweedie", "tweedie_variance_power": 1.3}),
        "absolute": ("amount", {"objective": "l1"}),
        "quantile": ("amount", {"objective": "quantile", "alpha": 0.8}),
        "huber": ("amount", {"objective": "huber", "alpha": 4}),
        "zero-missing": ("amount", {"zero_as_missing": True}),
        "no-missing": ("amount", {"use_missing": False}),
        "dart": ("amount", {"boosting": "dart", "drop_rate": 0.5, "skip_drop": 0}),
        "forest": ("amount", {"boosting": "rf", "bagging_fraction": 0.6, "bagging_freq": 1}),
        "stump": ("amount", {"min_gain_to_split": 1e9}),
        "array": ("sold", {"objective": "binary"}),
    }
    usual = {
        "num_leaves": 9,
        "min_data_in_leaf": 5,
        "min_data_per_group": 5,
        "cat_smooth": 1,
        "num_threads": 1,
        "verbose": -1,
    }
    for name, (target, settings) in cases.items():
        folder = case_folder(out, f"lightgbm-{name}")
        shape = as_array if name == "array" else as_frame
        data = lightgbm.Dataset(shape(TRAIN), labels(target), categorical_feature=[3] if name == "array" else "auto")
        booster = lightgbm.train(usual | settings, data, ROUNDS)
        booster.save_model(folder / "model")
        text = (folder / "model").read_text()
        features, thresholds = (
            " ".join(re.findall(rf"^{key}=(.*)$", text, re.M)).split() for key in ("split_feature", "threshold")
        )
        rows = probes([(int(feature), float(at)) for feature, at in zip(features, thresholds, strict=True)])
        # LightGBM explains the raw sum, before a forest's averaging and before the sigmoid's steepness.
        factor = {"steep": 0.7, "forest": 1 / ROUNDS}.get(name, 1)
        shap = booster.predict(shape(rows), pred_contrib=True) * factor
        record(
            folder,
            rows.drop(columns="town") if name == "array" else rows,
            booster.predict(shape(rows)),
            shap,
            target=target,
        )
    refused: dict[str, dict[str, Any]] = {
        "linear": {"linear_tree": True},
        "rank": {"objective": "lambdarank"},
        "ova": {"objective": "multiclassova", "num_class": 2},
    }
    for name, settings in refused.items():
        data = lightgbm.Dataset(as_array(TRAIN), labels("sold"), group=[len(TRAIN)])
        lightgbm.train(usual | settings, data, 2).save_model(out / f"refused/lightgbm-{name}")


def catboost_cases(out: Path) -> None:
    import catboost

    cases: dict[str, tuple[str, dict[str, Any]]] = {
        "squared": ("amount", {"loss_function": "RMSE", "iterations": 25}),
        "pool": ("amount", {"loss_function": "RMSE"}),
        "logloss": ("sold", {"loss_function": "Logloss", "depth": 6}),
        "multiclass": ("band", {"loss_function": "MultiClass"}),
        "poisson": ("visits", {"loss_function": "Poisson"}),
        "tweedie": ("visits", {"loss_function": "Tweedie:variance_power=1.3"}),
        "absolute": ("amount", {"loss_function": "MAE", "nan_mode": "Max"}),
        "quantile": ("amount", {"loss_function": "Quantile:alpha=0.8"}),
        "depthwise": ("band", {"loss_function": "MultiClass", "grow_policy": "Depthwise"}),
        "lossguide": ("sold", {"loss_function": "Logloss", "grow_policy": "Lossguide"}),
        "array": ("amount", {"loss_function": "RMSE"}),
    }
    usual = {"iterations": ROUNDS, "depth": 4, "learning_rate": 0.3, "one_hot_max_size": 20, "thread_count": 1}
    usual |= {"verbose": 0, "allow_writing_files": False}

    def pool(name: str, rows: pandas.DataFrame, label: Any = None) -> Any:
        if name == "array":
            return catboost.Pool(as_array(rows), label)
        frame = rows[NUMBERS + CATEGORIES].assign(town=rows["town"].fillna("nan").astype(object))
        return catboost.Pool(frame, label, cat_features=CATEGORIES)

    for name, (target, settings) in cases.items():
        folder = case_folder(out, f"catboost-{name}")
        data = pool(name, TRAIN, TRAIN[target].to_numpy())
        model = catboost.CatBoost(usual | settings).fit(data)
        model.save_model(str(folder / "model"), format="json", pool=data if name == "pool" else None)
        features = json.loads((folder / "model").read_text())["features_info"]["float_features"]
        rows = probes([(own["flat_feature_index"], at) for own in features for at in (own["borders"] or [])[:2]])
        kind = {"sold": "Probability", "band": "Probability", "visits": "Exponent"}.get(target, "RawFormulaVal")
        shap = model.get_feature_importance(pool(name, rows), type="ShapValues", thread_count=1)
        predicted = model.predict(pool(name, rows), prediction_type=kind)
        record(folder, rows.drop(columns="town") if name == "array" else rows, predicted, shap, target=target)
    model = catboost.CatBoost(usual | {"one_hot_max_size": 2}).fit(pool("ctr", TRAIN, TRAIN["amount"]))
    model.save_model(str(out / "refused/catboost-ctr"), format="json")
    model.save_model(str(out / "refused/catboost-binary"))
    (out / "refused/catboost-binary").write_bytes((out / "refused/catboost-binary").read_bytes()[:300])


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--xgboost-into"]:
        return xgboost_cases(Path(arguments[1]))
    with tempfile.TemporaryDirectory() as temporary:
        out = Path(temporary)
        (out / "refused").mkdir()
        TRAIN.to_csv(out / "train.csv", index=False)
        for write in (xgboost_cases, lightgbm_cases, catboost_cases):
            write(out)
        for folder in arguments:
            path = os.pathsep.join([folder, os.environ.get("PYTHONPATH", "")])
            subprocess.run(
                [sys.executable, __file__, "--xgboost-into", out], env=os.environ | {"PYTHONPATH": path}, check=True
            )
        FIXTURE.parent.mkdir(exist_ok=True)
        with zipfile.ZipFile(FIXTURE, "w") as archive:
            for file in sorted(out.rglob("*")):
                if file.is_file():
                    entry = zipfile.ZipInfo(file.relative_to(out).as_posix())
                    archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main(sys.argv[1:])
