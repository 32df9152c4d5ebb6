"""The lines and extreme rays of a cone that inequalities describe, by the double description method.

The cone starts as the whole space, and meets one half-space at a time. While it has a line that leaves the
half-space, half of that line becomes a ray. Otherwise the rays outside are dropped, and each edge that
crosses the boundary gives a new ray. By duality, the same method finds the facets of a cone from its rays.
"""

from __future__ import annotations

import math

import numpy as np

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.polyhedra import tuning
from reducer.polyhedra.adjacency import Places, crossing_edges, packed
from reducer.polyhedra.integer_matrices import Matrix, combinations, largest, narrowed, product


class Effort:
    """What a computation may still spend: steps, and bytes for its rays."""

    def __init__(self, steps: float = math.inf, memory: float = math.inf) -> None:
        self.steps, self._memory = steps, memory

    def share(self, steps: int) -> Effort:
        """Charge for so many steps, and return them as an effort of their own."""
        self.spend(steps)
        return Effort(steps, self._memory)

    def spend(self, steps: int) -> None:
        """Charge for work, and raise BudgetError if there are no steps left for it."""
        check_time()
        self.steps -= steps
        if self.steps < 0:
            raise BudgetError("it is too large to enumerate its vertices")

    def spend_on(self, matrix: Matrix, rows: int) -> None:
        """Charge for one operation on each entry of so many rows like those of the matrix."""
        entries = rows * matrix.shape[1]
        if matrix.dtype == object:
            self.spend(entries * (1 + largest(matrix[:1]).bit_length() // 128) ** 2)
        else:
            self.spend(entries // tuning.MACHINE_ENTRIES_PER_STEP)

    def require_room(self, rays: int, entries: int) -> None:
        """Raise BudgetError unless there is memory for so many rays of so many entries each."""
        if rays * entries * tuning.BYTES_PER_RAY_ENTRY > self._memory:
            raise BudgetError(f"double description holds {rays:,} rays, past its memory limit")


class Cone:
    """The points at which the equations are 0 and the inequalities at least 0, as lines and extreme rays.

    Each equation and each inequality is a row of coefficients. The inequalities are met in their order, on
    which the time depends greatly. Raises BudgetError past the effort.
    """

    def __init__(self, equations: Matrix, inequalities: Matrix, effort: Effort) -> None:
        dimension = inequalities.shape[1]
        effort.require_room(dimension, dimension)
        effort.spend(dimension * dimension // tuning.MACHINE_ENTRIES_PER_STEP)
        self._effort = effort
        self.lines: Matrix = np.eye(dimension, dtype=np.int64)
        self.rays: Matrix = np.zeros((0, dimension), dtype=np.int64)
        for equation in equations:
            self._eliminate_line(equation)
        self._cuts: list[int] = []
        """The inequalities that have changed the cone. Each has a bit in `_tight`, in this order."""
        waiting = []
        for index, inequality in enumerate(inequalities):
            line = self._eliminate_line(inequality) if len(self.lines) else None
            if line is None:
                waiting.append(index)
            else:
                self.rays = np.vstack([self.rays, line])
                self._cuts.append(index)
        # Each ray is now tight at all of those inequalities but the one that made it.
        self._rank = len(self._cuts)
        self._tight = packed(~np.eye(self._rank, dtype=bool))
        for index in waiting:
            self._cut(index, inequalities[index])

    def needed_inequalities(self) -> list[int]:
        """Return the inequalities that give facets, if no two give the same and none is always tight.

        Such an inequality is the only one that is tight at all the rays at which it is.
        """
        needed = []
        for place, index in enumerate(self._cuts):
            word, bit = divmod(place, 64)
            on_face = self._tight[:, self._tight[word] & np.uint64(1 << bit) != 0]
            self._effort.spend(tuning.STEPS_PER_ROUND + len(self.rays) // tuning.WORDS_SCANNED_PER_STEP)
            if np.bitwise_count(np.bitwise_and.reduce(on_face, axis=1)).sum() == 1:
                needed.append(index)
        return needed

    def _values(self, vectors: Matrix, form: Matrix) -> Matrix:
        """Return the form's value on each vector."""
        used = np.flatnonzero(form)
        entries = vectors[:, used]
        self._effort.spend(tuning.STEPS_PER_ROUND)
        self._effort.spend_on(entries, len(entries))
        return product(entries, narrowed(form[used]))

    def _eliminate_line(self, form: Matrix) -> Matrix | None:
        """Remove and return a line on which the form is not 0, directed so that it is positive.

        All other lines and rays slide along it into the form's hyperplane. Returns None if there is no such
        line.
        """
        values = self._values(self.lines, form)
        if not values.any():
            return None
        index = int(np.flatnonzero(values)[0])
        line: Matrix = self.lines[index] if values[index] > 0 else -self.lines[index]
        slope = abs(values[index : index + 1])
        self.lines = self._slid(np.delete(self.lines, index, axis=0), np.delete(values, index), line, slope)
        self.rays = self._slid(self.rays, self._values(self.rays, form), line, slope)
        return line

    def _slid(self, vectors: Matrix, heights: Matrix, line: Matrix, slope: Matrix) -> Matrix:
        """Return the vectors, each moved along the line until its height is 0."""
        moving = np.flatnonzero(heights)
        self._effort.spend_on(vectors, len(vectors) // 8 + 4 * len(moving))
        if not len(moving):
            return vectors
        moved = combinations(slope, vectors[moving], -heights[moving], line[None, :])
        result = vectors.astype(np.result_type(vectors, moved))
        result[moving] = moved
        return narrowed(result)

    def _cut(self, index: int, inequality: Matrix) -> None:
        """Intersect the cone with a half-space that holds all of its lines."""
        values = self._values(self.rays, inequality)
        if not (values < 0).any():
            return
        kept = np.flatnonzero(values >= 0)
        self._replace_rays(kept, values)
        word, bit = divmod(len(self._cuts), 64)
        if word == len(self._tight):
            self._tight = np.vstack([self._tight, np.zeros(len(self.rays), dtype=np.uint64)])
        on_boundary = np.ones(len(self.rays), dtype=bool)
        on_boundary[: len(kept)] = values[kept] == 0
        self._tight[word, on_boundary] |= np.uint64(1 << bit)
        self._cuts.append(index)

    def _replace_rays(self, kept: Places, values: Matrix) -> None:
        """Keep some rays, and add one after them on each edge along which the values change their sign."""
        rays, tight = [self.rays[kept]], [self._tight.take(kept, axis=1)]
        self._effort.spend((rays[0].size + tight[0].size) // tuning.WORDS_SCANNED_PER_STEP)
        count = len(self.rays)
        for first, second in crossing_edges(self._tight, self._rank, values, self._effort.spend):
            count += len(first)
            self._effort.require_room(count, self.rays.shape[1] + len(self._tight))
            self._effort.spend_on(self.rays, 4 * len(first))
            rays.append(
                combinations(abs(values[second]), self.rays[first], abs(values[first]), self.rays[second])
            )
            tight.append(self._tight[:, first] & self._tight[:, second])
        self.rays, self._tight = np.vstack(rays), np.hstack(tight)
