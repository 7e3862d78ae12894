"""The network equations and their proof."""
