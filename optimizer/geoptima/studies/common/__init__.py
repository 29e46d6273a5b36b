"""Code that several studies share. Nothing in this package imports a study."""
