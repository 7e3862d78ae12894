"""Who is served by what: the sectors of a network, their draws, and the hours in which they are supplied.

Everything here goes by the layout and the water levels alone, so it holds before any pipe has a size.
"""
