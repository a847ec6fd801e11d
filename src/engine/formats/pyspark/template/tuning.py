def best_settings(search: CrossValidator | TrainValidationSplit, train: DataFrame, bins: int) -> dict:
    """Runs the search on the training rows, and prints each point's score."""
    grid = [
        {param: max(value, bins) if param.name == "maxBins" else value for param, value in point.items()}
        for point in search.getEstimatorParamMaps()
    ]
    fitted = search.setEstimatorParamMaps(grid).fit(train)
    scores = fitted.avgMetrics if isinstance(search, CrossValidator) else fitted.validationMetrics
    evaluator = search.getEvaluator()
    best = scores.index((max if evaluator.isLargerBetter() else min)(scores))
    for at, point in enumerate(grid):
        values = ", ".join(f"{param.name}={value}" for param, value in point.items())
        print(f"tuning {values}: {evaluator.getMetricName()} {scores[at]:.12g}{' (best)' * (at == best)}")
    return grid[best]
