"""A reduction compiler: polytopes and graphs in, #SAT and #BIS instances with exact count laws out.

The names in `__init__.pyi`, and those of `reducer.testing`, are the public API; docs/api.md describes them.
Each is imported on first use, so that the command starts without numpy.
"""

import lazy_loader

from reducer.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
