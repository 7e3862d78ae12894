"""What is written straight in PDF operators: WeasyPrint gives each picture its place, and does not look inside."""
