"""Engineering tables, each with its source, and their look-up."""
