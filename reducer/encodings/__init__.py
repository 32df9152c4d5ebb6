"""Linear rows and odd cycles as clauses. Every auxiliary variable is defined by earlier variables."""
