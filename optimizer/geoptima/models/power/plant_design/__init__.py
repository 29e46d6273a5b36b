"""Stages 2 and 3 of the power model: `generate` finds a site's candidate plants, and `select` builds one of them."""
