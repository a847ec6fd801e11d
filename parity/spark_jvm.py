"""Records the JVM's exp and PySpark's tuning splits, for src/engine/training/spark/jvm.test.ts.

Run it on x86-64: other processors get another exp from Java.
"""

import gzip
import json
import random
from typing import Any

from pyspark.ml.tuning import CrossValidator
from spark_fixtures import FIXTURES, start_spark

ROWS = 200
SEED = 63317


def main() -> None:
    spark = start_spark()
    jvm: Any = spark.sparkContext._jvm
    generator = random.Random(1)
    arguments = [generator.uniform(-reach, reach) for reach in [1e-9, 0.01, 4, 4, 4, 40, 600] for _ in range(300)]
    frame = spark.range(ROWS, numPartitions=1)
    folds = CrossValidator(numFolds=3, seed=SEED)._kFold(frame)
    fixture = {
        "version": 1,
        "exp": [[argument, jvm.java.lang.Math.exp(argument)] for argument in [0.0, *arguments]],
        "folds": {"rows": ROWS, "seed": SEED, "held": [[row.id for row in held.collect()] for _, held in folds]},
    }
    (FIXTURES / "jvm.gz").write_bytes(gzip.compress(json.dumps(fixture).encode(), mtime=0))
    spark.stop()


if __name__ == "__main__":
    main()
