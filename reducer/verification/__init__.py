"""Check reductions against methods that share no code with them."""
