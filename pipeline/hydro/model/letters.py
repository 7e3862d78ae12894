"""Counting in letters, as a spreadsheet names its columns."""


def letters(index: int) -> str:
    """0 is A, 25 is Z and 26 is AA."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
