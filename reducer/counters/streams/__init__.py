"""All solutions of a problem, as a stream of batches, in memory that does not grow with their number.

`systems` streams a linear system, by a `walk` back through the frontier's tables, by unit propagation in
many `lanes` at once, or by the methods that count by listing. No prediction says which is quickest, so
`merging` runs them side by side.
"""
