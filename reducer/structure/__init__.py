"""What can be found out about an instance: its matrix, its sides, its width, the 0/1 promise."""
