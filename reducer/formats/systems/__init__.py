"""Systems of linear rows."""
