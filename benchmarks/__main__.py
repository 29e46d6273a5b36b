"""Run benchmarks, print their tables, and refresh those tables in docs/."""

import sys
from importlib import import_module

from tools.common import write

PAGES = dict.fromkeys(("plant_design", "against_release", "speed", "sites", "example", "checks"), "benchmarks.md")
PAGES |= {"maps": "benchmarks.md", "solvers": "solvers.md", "explorer": "explorer.md"}

for name in sys.argv[1:] or PAGES:
    tables = import_module(f"benchmarks.{name}").run()
    print(*tables.values(), sep="\n\n", flush=True)
    write(PAGES[name], tables)
