"""Times calls in a warm process, for whichever geoptima it imports. Each line of input is one request."""

import json
import sys
import time

import geoptima

for line in sys.stdin:
    file, overrides, table = json.loads(line)
    problem = geoptima.load(file, overrides)
    start = time.perf_counter()
    result = geoptima.screen(problem, table) if table else geoptima.optimize(problem)
    seconds = time.perf_counter() - start
    values = result.sites[problem.objective.measure.key].tolist() if table else [result.objective_value]
    print(json.dumps([seconds, [problem.objective.sign * value for value in values]]), flush=True)
