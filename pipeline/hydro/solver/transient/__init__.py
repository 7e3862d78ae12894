"""Water hammer, by the method of characteristics (Wylie and Streeter, Fluid Transients in Systems)."""
