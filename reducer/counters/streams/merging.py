"""One stream from several that have the same solutions, each in an order and at a pace of its own.

At first all run, and a solution is passed on when its first copy arrives, which takes a set of those seen.
The first stream to end settles the list. If one delivers many solutions before that, it goes on alone. Then
the set no longer grows, and only serves to drop what the others have passed on already.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import closing

from reducer.counters import tuning
from reducer.counters.streams.batches import Batch, Batches, row_keys
from reducer.errors import CounterError, LimitError, RouteError
from reducer.execution.relay import End, Relay, Source
from reducer.limits import check_time

_GIVING_UP = (LimitError, CounterError, RouteError)


def merged(sources: Sequence[Source[Batch]], shown: Sequence[int] | None = None) -> Batches:
    """Yield each solution once. All sources give batches of one type, and none of those is empty.

    Solutions are the same if they agree on the `shown` columns. If all sources give up, the error of the last
    to do so is raised.
    """
    finder: dict[Hashable, int] = {}
    delivered: Counter[int] = Counter()
    with closing(Relay(sources)) as relay:
        for place, arrived in relay.arrivals():
            if isinstance(arrived, End):
                # What stops this thread stops the sources too, and then an end without error is no proof.
                check_time()
                if arrived.error is None:
                    return
                if not relay.running or not isinstance(arrived.error, _GIVING_UP):
                    raise arrived.error
                continue
            is_alone = len(relay.running) == 1
            is_new = _are_new(arrived, shown, finder, None if is_alone else place)
            delivered[place] += len(arrived)
            if not is_alone and delivered[place] >= _lead(arrived.shape[1]):
                relay.keep_only(place)
                finder = {key: own for key, own in finder.items() if own != place}
            if len(fresh := arrived[is_new]):
                yield fresh


def _are_new(
    batch: Batch, shown: Sequence[int] | None, finder: dict[Hashable, int], place: int | None
) -> list[bool] | slice:
    """Return which rows have not been seen, and note that the source at `place` has had them all.

    None stands for the only source that is left. It repeats nothing, so what it has had is forgotten.
    """
    if place is None and not finder:
        return slice(None)
    keys = row_keys(batch, shown)
    if place is None:
        return [finder.pop(key, None) is None for key in keys]
    is_new = [key not in finder for key in keys]
    finder.update(dict.fromkeys(keys, place))
    return is_new


def _lead(dimension: int) -> int:
    """Return after how many solutions a source goes on alone."""
    return min(tuning.LEAD_SOLUTIONS, tuning.LEAD_ENTRIES // max(1, dimension))
