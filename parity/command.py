"""Runs the built `boostlab` command, and reads the CSV that it and Spark write."""

import csv
import io
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "public/datasets"
SHARED = ROOT.parent / "shared/datasets"
COMMAND = ROOT / "dist/cli/boostlab.js"

Rows = list[dict[str, str]]


class Mismatch(Exception):
    """A check that failed."""


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Mismatch(complaint)


def boostlab(*arguments: str | Path) -> str:
    if not COMMAND.exists():
        sys.exit("Build the command first: npm run build")
    result = subprocess.run(["node", COMMAND, *arguments], capture_output=True, encoding="utf-8", check=False)
    require(result.returncode == 0, f"boostlab {arguments[0]} failed: {result.stderr}")
    return result.stdout


def parse_csv(text: str) -> Rows:
    return list(csv.DictReader(io.StringIO(text, newline="")))


def read_csv(path: Path) -> Rows:
    return parse_csv(path.read_bytes().decode("utf-8"))


def write_csv(path: Path, rows: Rows) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    return path


def answer_columns(rows: Rows) -> list[str]:
    """The columns that a model added: the last one whose name starts with `prediction`, and those after it."""
    names = list(rows[0])
    return names[max(at for at, name in enumerate(names) if name.startswith("prediction")) :]
