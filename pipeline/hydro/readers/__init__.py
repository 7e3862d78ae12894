"""YAML, tables and EPANET files to a Project."""
