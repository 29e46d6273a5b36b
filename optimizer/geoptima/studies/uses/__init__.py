"""What is built on the studies, and is none itself."""
