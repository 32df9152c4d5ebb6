"""A model as 0/1 rows, with every new bit defined. The kinds in `constraints/` use these parts."""
