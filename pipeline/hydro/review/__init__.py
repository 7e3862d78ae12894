"""A design held against another: its lock, or an earlier version."""
