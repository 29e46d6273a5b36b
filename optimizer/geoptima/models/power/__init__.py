"""`model: power`. Work is done at the level where it varies, and broadcast from there.

| Once per | Modules |
| --- | --- |
| site and cycle | `site`, `lifts`, `tuning` or `lattice`, and `offers`: the plants worth considering, per kg |
| and size | `choice` picks one; `output`, `plant`, `capital` and `upkeep` size and price it, as a `Project` |
| and make-up years | `case`: wells, output and costs in each year |
| and plant life | `finance.lives`: a running sum over those years, and what closing in each costs |
"""
