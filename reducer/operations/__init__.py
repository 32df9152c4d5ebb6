"""What the commands and the Python API do: each is a short client of routing, formats and counters."""
