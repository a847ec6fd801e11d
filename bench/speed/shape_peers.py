"""The peers from file to model, at their best: `shape_peers.py train|loss PEER SHAPE MODEL [LAYOUT]`. See shapes.ts.

Each library is imported where it is used, so that a process pays only for its own.
"""

import json
import sys
from typing import Any

import numpy as np

Shape = dict[str, Any]

# Both libraries import these if they are installed, which takes a second and serves nothing here.
UNUSED = ["pandas", "sklearn", "matplotlib", "dask", "polars", "graphviz"]


def is_libsvm(path: str) -> bool:
    return path.endswith(".libsvm")


def read_csv(path: str, layout: str = "rows") -> tuple[Any, Any]:
    """By pyarrow on two threads, into single precision, which is all that XGBoost keeps."""
    import pyarrow
    from pyarrow import csv

    with open(path) as file:
        types = dict.fromkeys(file.readline().strip().split(","), pyarrow.float32())
    # Small blocks are slow where rows are long.
    blocks = csv.ReadOptions(block_size=max(1 << 20, len(types) << 13))
    table = csv.read_csv(path, read_options=blocks, convert_options=csv.ConvertOptions(column_types=types))
    features = table.drop_columns("label").combine_chunks().to_batches()[0]
    return features.to_tensor(row_major=layout == "rows").to_numpy(), table["label"].to_numpy()


def train_lightgbm(shape: Shape, out: str, layout: str, quantized: bool) -> None:
    import lightgbm

    classes, depth = shape["classes"], shape["maxDepth"]
    parameters = {
        "objective": "binary",
        "learning_rate": 0.1,
        "max_depth": depth,
        "num_leaves": 2**depth,
        "min_data_in_leaf": 20,
        "lambda_l2": 1,
        "max_bin": 255,
        "use_quantized_grad": quantized,
        "force_row_wise" if layout == "rows" else "force_col_wise": True,
        "num_threads": 2,
        "verbose": -1,
    }
    if classes > 2:
        # Its Hessian has the factor K / (K - 1) where the others have 2, so this rate takes steps of their size.
        parameters |= {"objective": "multiclass", "num_class": classes, "learning_rate": 0.05 * classes / (classes - 1)}
    path = shape["train"]
    rows = lightgbm.Dataset(path) if is_libsvm(path) else lightgbm.Dataset(*read_csv(path, layout))
    lightgbm.train(parameters, rows, shape["rounds"], keep_training_booster=True).save_model(out)


def xgboost_rows(path: str) -> Any:
    import xgboost

    if is_libsvm(path):
        return xgboost.DMatrix(f"{path}?format=libsvm", nthread=2)
    return xgboost.QuantileDMatrix(*read_csv(path), max_bin=255, nthread=2)


def train_xgboost(shape: Shape, out: str) -> None:
    import xgboost

    parameters = {"objective": "binary:logistic", "eta": 0.1, "max_depth": shape["maxDepth"], "max_bin": 255}
    if shape["classes"] > 2:
        parameters |= {"objective": "multi:softprob", "num_class": shape["classes"]}
    xgboost.train(parameters | {"nthread": 2}, xgboost_rows(shape["train"]), shape["rounds"]).save_model(out)


def log_loss(peer: str, path: str, model: str) -> float:
    import lightgbm
    import xgboost

    features, labels = (path, xgboost_rows(path).get_label()) if is_libsvm(path) else read_csv(path)
    chances: Any
    if peer == "xgboost":
        rows = xgboost_rows(path) if is_libsvm(path) else xgboost.DMatrix(features)
        chances = xgboost.Booster(model_file=model).predict(rows)
    else:
        # It counts a LIBSVM file's columns differently in training and in prediction.
        chances = lightgbm.Booster(model_file=model).predict(features, predict_disable_shape_check=True)
    if chances.ndim == 1:
        chances = np.column_stack([1 - chances, chances])
    return float(-np.log(chances[np.arange(len(labels)), labels.astype(int)]).mean())


def main() -> None:
    work, peer, shape, model = sys.argv[1], sys.argv[2], json.loads(sys.argv[3]), sys.argv[4]
    sys.modules.update(dict.fromkeys(UNUSED))  # type: ignore[arg-type]
    if work == "loss":
        print(log_loss(peer, shape["test"], model))
    elif peer == "xgboost":
        train_xgboost(shape, model)
    else:
        train_lightgbm(shape, model, sys.argv[5], quantized=peer == "quantized")


if __name__ == "__main__":
    main()
