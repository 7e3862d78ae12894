"""Cruceros, thrust blocks, trenches and the budget."""
