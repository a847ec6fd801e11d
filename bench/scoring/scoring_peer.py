"""The peer from file to file, at its best. See scoring.ts.

`scoring_peer.py pack JSON MODEL` stores a model in XGBoost's binary form, which loads faster.
`scoring_peer.py score MODEL TABLE OUT numbers|text` writes the columns that `boostlab predict` does.
`scoring_peer.py compare FIRST SECOND` prints the mean difference between two such files' probabilities.
"""

import sys

import numpy as np


class Absent:
    """Hides the packages that pyarrow and XGBoost import if they can, which takes a second and serves nothing here."""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name in ("pandas", "sklearn", "matplotlib", "dask", "polars", "graphviz"):
            raise ModuleNotFoundError(name)


def score(model: str, path: str, out: str, cells: str) -> None:
    """With `text`, the cells are kept as written and cast for the trees, which spares formatting them again."""
    import pyarrow
    import xgboost
    from pyarrow import csv

    pyarrow.set_cpu_count(2)
    booster = xgboost.Booster({"nthread": 2}, model_file=model)
    with open(path) as file:
        names = file.readline().strip().split(",")
    types = dict.fromkeys(names, pyarrow.string() if cells == "text" else pyarrow.float32())
    table = csv.read_csv(path, convert_options=csv.ConvertOptions(column_types=types))
    features = table.select(booster.feature_names)
    numbers = features.cast(pyarrow.schema(dict.fromkeys(features.column_names, pyarrow.float32())))
    rows = numbers.combine_chunks().to_batches()[0].to_tensor().to_numpy()
    chances = booster.inplace_predict(rows, validate_features=False)
    answers = {"prediction": (chances > 0.5).astype(np.int8), "probability_0": 1 - chances, "probability_1": chances}
    for name, values in answers.items():
        table = table.append_column(name, pyarrow.array(values))
    csv.write_csv(table, out, csv.WriteOptions(quoting_style="none"))


def mean_difference(paths: list[str]) -> float:
    from pyarrow import csv

    first, second = (csv.read_csv(path) for path in paths)
    if first.column_names != second.column_names:
        raise SystemExit("The two files have different columns.")
    return float(np.abs(first["probability_1"].to_numpy() - second["probability_1"].to_numpy()).mean())


def main() -> None:
    work, *given = sys.argv[1:]
    sys.meta_path.insert(0, Absent())
    if work == "score":
        score(*given)
    elif work == "compare":
        print(mean_difference(given))
    else:
        import xgboost

        xgboost.Booster(model_file=given[0]).save_model(given[1])


if __name__ == "__main__":
    main()
