"""The proof that a model's translation has just the model's solutions, at any size.

`proof.py` has its outline. The translation's records only tell it where to look: `definitions.py` holds each
definition to its rows, and `lemmas.py` proves each recorded result before it is used. An expression on few
points is held to its meaning at all of them, and a larger one has an argument in `kinds/`.
"""
