"""Speed, memory and solver quality: `python -m benchmarks [against_release] [speed] [sites] [format2] [solvers]`."""
