"""Many independent runs, which `dispatch` has done here, in processes or on a cluster.

`comparing/` makes those that a user asks for. The rest is the six figures of Frerix & Bruna
(ICML 2019): `profiles` plans the trials, `execution` has `trials.compute` run them, `store` keeps
them, `summary` makes a table per figure, and `claims` judges the paper's words by the tables.
"""
