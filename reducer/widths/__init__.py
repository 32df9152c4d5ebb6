"""Components, variable orders and eliminations. None of them can change a count."""
