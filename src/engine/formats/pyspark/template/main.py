def warn(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", required=True, help="the file or folder to train on")
    parser.add_argument("--out", required=True, help="the folder in which model/ and predictions/ are replaced")
    parser.add_argument("--score", help="the file or folder to predict (default: --data)")
    parser.add_argument("--master", help="such as local[4] (default: spark-submit's, or else local[*])")
    return parser.parse_args()


def start_spark(master: str | None) -> SparkSession:
    if not master or master.startswith("local"):
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    builder = SparkSession.builder.appName("Boostlab")
    for name, value in {
        "spark.sql.ansi.enabled": "false",  # a cell that is no number is null, not an error
        "spark.sql.caseSensitive": "true",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.legacy.javaCharsets": "true",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.ui.explainMode": "simple",
    }.items():
        builder = builder.config(name, value)
    spark = (builder.master(master) if master else builder).getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def main() -> None:
    arguments = parse_arguments()
    for difference in DIFFERENCES:
        warn(difference)
    spark = start_spark(arguments.master)
    # Without checkpoints, some hundreds of rounds overflow Spark's stack.
    checkpoints = f"{arguments.out}/_checkpoints"
    spark.sparkContext.setCheckpointDir(checkpoints)
    try:
        run(spark, arguments)
    finally:
        folder = spark._jvm.org.apache.hadoop.fs.Path(checkpoints)
        folder.getFileSystem(spark._jsc.hadoopConfiguration()).delete(folder, True)
        spark.stop()


def run(spark: SparkSession, arguments: argparse.Namespace) -> None:
    features = list(dict.fromkeys(source.column for source in FEATURES.values()))
    table = read_table(spark, arguments.data, features + [source.column for source in EXTRAS.values()])
    to_score = read_table(spark, arguments.score, features) if arguments.score else table
    levels = {EXTRAS["label"].column: CLASSES}
    examples = examples_in(table, EXTRAS, levels)
    rows = labelled(examples)
    parts = [part.cache() for part in split(rows)]
    new_examples = examples_in(to_score, {}, levels) if arguments.score else examples.drop(*EXTRAS)
    modes: dict[str, str] = {}
    # if modes
    modes = modes_of(rows if ON_ALL_ROWS else parts[0])
    rows, new_examples, *parts = (filled(frame, modes) for frame in [rows, new_examples, *parts])
    # end

    model = fit(parts, rows)
    if CLASSES:
        names = IndexToString(inputCol="prediction", outputCol="predicted_class", labels=CLASSES)
        model = PipelineModel([*model.stages, names])
    save_model(spark, model, f"{arguments.out}/model", parts[0].rdd.getNumPartitions(), modes)
    print_metrics(model, parts)
    write_predictions(model, to_score, new_examples, f"{arguments.out}/predictions")
    print(f"Wrote {arguments.out}/model and {arguments.out}/predictions")
