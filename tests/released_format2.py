"""Record what release 0.2.0 (commit dfd5ec5) answers for seeded sites and plants. Run it with that release installed.

python -m tests.released_format2
"""

import json
from pathlib import Path

import numpy as np

import geoptima
from tools.variations import fields

STORED = Path(__file__).resolve().parent / "stored"
EXAMPLE = STORED / "format2_examples" / "plant_size.yaml"
SITES, PLANTS = STORED / "format2_sites.csv", STORED / "format2_plants.json"
KINDS = [
    {"design.cycle": "single_flash"},
    {"design.cycle": "double_flash", "plant.cooling": "air"},
    {"design.cycle": "orc"},
    {"design.cycle": "orc", "plant.cooling": "wet", "resource.gas_content": 0.015, "costs.carbon_price": 40},
    {"design.cycle": "flash_orc", "resource.temperature": 255},
    {"design.cycle": "dry_steam", "resource.type": "vapour"},
    {"design.cycle": "double_flash", "resource.temperature": 260, "resource.enthalpy": 1500},
    {"design.cycle": "orc", "resource.type": "egs", "resource.well_depth": 3500, "design.redrill_years": 12},
]


def record_sites():
    """The best design of each site, by `optimize`."""
    table = fields(200, seed=2026)
    sites = table.drop(columns="name").to_dict("records")
    results = (geoptima.optimize(geoptima.load(EXAMPLE, site)) for site in sites)
    table[["cycle", "lcoe_per_mwh"]] = [(result.design["cycle"], result.objective_value) for result in results]
    table.to_csv(SITES, index=False)


def record_plants():
    """Plants whose hardware is given, so that no search has a part in their numbers."""
    uniform, lines = np.random.default_rng(0).uniform, []
    for kind in KINDS * 3:
        site = {"resource.temperature": round(uniform(150, 250)), "site.air_temperature": round(uniform(0, 25))}
        design = {"design.capacity": round(uniform(3, 60)), "design.makeup_years": 15, "design.plant_life": 35}
        inputs = site | design | kind | {"constraints": []}
        inputs |= geoptima.evaluate(geoptima.load(EXAMPLE, inputs)).hardware
        metrics = geoptima.evaluate(geoptima.load(EXAMPLE, inputs)).to_dict()["metrics"]
        lines.append(json.dumps({"inputs": inputs, "metrics": metrics}))
    PLANTS.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    record_plants()
    record_sites()
