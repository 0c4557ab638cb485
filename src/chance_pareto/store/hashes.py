"""The hash behind fingerprints, checksums and the cache's keys."""

import xxhash


def digest(*parts: object) -> str:
    """32 hex digits that depend on each part: a buffer's bytes, or anything else's `repr`."""
    hasher = xxhash.xxh3_128()
    for part in parts:
        data = part if isinstance(part, bytes | memoryview) else repr(part).encode()
        hasher.update(b"%d:" % memoryview(data).nbytes)
        hasher.update(data)
    return hasher.hexdigest()
