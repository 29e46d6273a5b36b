"""Where a study's chunks run, and how finished ones are kept."""
