"""Plans, sketches and charts: geometry once, written as SVG or DXF."""
