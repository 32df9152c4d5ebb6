"""Normal form, exact linear programs, vertex enumeration, and proofs that a polytope is 0/1."""
