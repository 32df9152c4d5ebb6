"""A file a command. Each reads its options, calls one operation, and prints the result."""
