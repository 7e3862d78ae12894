hydro: 1
network:
	nodes: {} # !tab-indentation
