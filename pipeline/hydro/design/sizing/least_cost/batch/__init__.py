"""The search of a small network, on many designs at once.

One design alone spends its time in calls to NumPy, and a few hundred take hardly more calls. A batch is a model of the
solver and the judge: it takes the margins as linear in the flows and heads. So it only proposes, and a trial decides.
"""
