hydro: 2 # !newer-format
