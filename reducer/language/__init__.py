"""The .rdx language: `parser` makes a tree, and `program` evaluates it to a problem."""
