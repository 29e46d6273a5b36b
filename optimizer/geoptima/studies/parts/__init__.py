"""What the studies share, and the pieces of the larger ones."""
