"""One reader and writer a format. `reading` and `writing` are the ways in."""
