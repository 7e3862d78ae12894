"""The declared events of water hammer: simulated, protected against, and judged."""
