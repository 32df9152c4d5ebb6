"""The methods that count by listing. Each yields the solutions as a stream, and is quick if they are few."""
