"""Run batches of roots on a Dask cluster, in place of threads. Dask does the scheduling and the retries."""

from evobfs.errors import UsageError

try:
    import distributed  # noqa: F401
except ImportError:
    raise UsageError("--scheduler needs Dask; in the evobfs source directory, run: pip install '.[cluster]'") from None
