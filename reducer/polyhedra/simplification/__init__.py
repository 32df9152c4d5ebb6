"""Changes of a polytope that keep its vertices one to one."""
