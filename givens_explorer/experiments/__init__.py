"""The six figures of Frerix & Bruna (ICML 2019) as lists of independent trials.

`profiles` plans the trials, `execution` has `trials.compute` run them, `store` keeps them,
`summary` turns them into a table per figure, and `claims` judges the paper's words by the tables.
"""
