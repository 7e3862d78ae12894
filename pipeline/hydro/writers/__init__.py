"""Documents made from an analysis. They format and never compute."""
