"""A `model` block, evaluated to variables and to the expressions of `constraints/`."""
