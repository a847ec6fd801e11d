"""Exports models as ONNX, and compares the snippet of docs/exchange.md with `boostlab predict` on every row.

python parity/onnx_runtime.py [NAME ...]
"""

import json
import shlex
import sys
import tempfile
from pathlib import Path

import job_tables as tables
import numpy
import onnx
from command import SAMPLES, SHARED, Mismatch, boostlab, parse_csv, require, write_csv
from exports import run_snippet, training_rows
from job_cases import AWKWARD_TARGET, CLAIMS, CREDIT, File, sets

TOLERANCE = 1e-5
SPARK = "--recipe spark "
SPELLINGS = SHARED.parent / "cases/reading/onnx-spellings"


def messy(folder: Path) -> Path:
    return write_csv(folder / "messy.csv", training_rows())


CASES: dict[str, tuple[File, str, str]] = {
    "credit": (CREDIT, "Status", ""),
    "credit-spark": (CREDIT, "Status", SPARK),
    "penguins": (SAMPLES / "penguins.csv", "species", ""),
    "ames": (SAMPLES / "ames.csv", "Sale_Price", sets("rounds=100")),
    "clicks": (SAMPLES / "clicks.csv", "click", sets("rounds=40 minCategoryRows=3")),
    "poisson": (CLAIMS, "years_insured", sets("loss=poisson rounds=40 patience=0")),
    "gamma-scaled": (CLAIMS, "loss", sets("loss=gamma scaler=standard")),
    "absolute-normalized": (CLAIMS, "loss", sets("loss=absolute scaler=normalizer")),
    "dates": (tables.dated, "loss", ""),
    "dates-spark": (tables.dated, "loss", SPARK + sets("scaler=standard maxCategories=12 loss=absolute")),
    "codes-spark": (CREDIT, "Status", SPARK + sets("scaler=normalizer imputer=median") + "--categorical Time"),
    "dropped-rows": (CREDIT, "Status", SPARK + sets("imputer=dropRows handleInvalid=skip")),
    "awkward-names": (tables.awkward, AWKWARD_TARGET, ""),
    "float32-gaps": (tables.narrow_gaps, "y", "--features day,near --task regression"),
    "float32-gaps-spark": (tables.narrow_gaps, "y", SPARK + "--features day,near --task regression"),
    "spellings": (messy, "amount", "--drop visits,sold,band --missing=-200"),
    **{f"level-{name}": (SPELLINGS / f"{name}.csv", "y", "") for name in ("none", "yn", "zip")},
    "california": (SHARED / "california-housing.csv", "median_house_value", sets("rounds=200")),
    "california-spark": (SHARED / "california-housing.csv", "median_house_value", SPARK),
    "adult": (SHARED / "adult.csv", "income", sets("rounds=100")),
    "diamonds-cut": (SHARED / "diamonds.csv", "cut", sets("rounds=20")),
    "titanic": (SHARED / "titanic-891.csv", "Survived", "--categorical Pclass"),
    "auto-claims": (SHARED / "auto-claims.csv", "PAID", ""),
    "kidney-spark": (SHARED / "kidney_disease.csv", "classification", SPARK),
}


def compare(name: str, data: Path, target: str, flags: str, folder: Path) -> str:
    model_path, onnx_path = folder / "model.json", folder / "model.onnx"
    boostlab("train", data, "--target", target, *shlex.split(flags), "--out", model_path)
    boostlab("export", model_path, "--format", "onnx", "--out", onnx_path)
    onnx.checker.check_model(str(onnx_path), full_check=True)
    model = json.loads(model_path.read_text(encoding="utf-8"))["model"]
    printed = parse_csv(boostlab("predict", model_path, data))
    # The command guards text that a spreadsheet would run.
    rows = [{key.removeprefix("'"): cell.removeprefix("'") for key, cell in row.items()} for row in printed]
    write_csv(folder / "new.csv", rows)
    snippet = run_snippet("ONNX", folder)
    session = snippet["session"]
    require([port.name for port in session.get_inputs()] == model["problem"]["features"], "other inputs than features")
    outputs = ["prediction", "probabilities"] if model["classes"] else ["prediction"]
    answers = session.run(outputs, snippet["feed"])
    if model["classes"]:
        require(list(answers[0]) == [row["prediction"] for row in rows], "some rows get another class")
    columns = [f"probability_{label}" for label in model["classes"]] or ["prediction"]
    ours = numpy.array([[float(row[column] or "nan") for column in columns] for row in rows])
    theirs = answers[-1].reshape(ours.shape)
    require(bool((numpy.isnan(ours) == numpy.isnan(theirs)).all()), "other rows are left without an answer")
    gap = numpy.nanmax(numpy.abs(theirs - ours) / numpy.abs(ours))
    require(gap <= TOLERANCE, f"the relative gap is {gap:.1e}")
    return f"ok {name}: {len(rows)} rows, {model['roundsInUse']} rounds, largest relative gap {gap:.1e}"


def main(names: list[str]) -> None:
    failed = []
    for name in names or CASES:
        data, target, flags = CASES[name]
        with tempfile.TemporaryDirectory() as temporary:
            path = data if isinstance(data, Path) else data(Path(temporary))
            try:
                absent = f"skipped {name}: {path.name} is absent"
                print(compare(name, path, target, flags, Path(temporary)) if path.exists() else absent, flush=True)
            except Mismatch as mismatch:
                print(f"FAILED {name}: {mismatch}", flush=True)
                failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
