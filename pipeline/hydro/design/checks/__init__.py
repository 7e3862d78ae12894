"""One judge holds every criterion against every state and every place.

`survey` takes the states from `hydro.states`. `places` and `reading` give a state's values.
`criteria` lists what is measured, `judge` measures it, and `verdict` says what came of it.
"""
