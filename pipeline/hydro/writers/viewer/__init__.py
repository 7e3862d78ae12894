"""The page of `hydro view`, and of `hydro export -o red.html`."""
