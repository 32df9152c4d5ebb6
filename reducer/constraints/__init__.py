"""The kinds of term and condition in a model. Each file gives a meaning on values, and a translation.

`is_solution` and `verify` use the meaning alone. The translation is written with the parts in `translation/`.
"""
