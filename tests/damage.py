"""Random damage to a file's content. MOTIFSMITH_FULL_TESTS=1 makes the tests try many more."""

import os

ROUNDS = 2000 if os.environ.get("MOTIFSMITH_FULL_TESTS") else 150
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r\t >@+#;,\"'[]{}=.-0Ae\xff\xc3\x1c"),
    *b"nan inf 1e999 -1 1e-999 null true [] {} // MOTIF P0 w= \xef\xbb\xbf \xc2\xb2 \xe2\x80\x83".split(),
    b"9" * 5000,
]


def damaged(content, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(content))
        end = start + rng.choice([0, 0, 1, 1, 2, 8, 30, len(content)])
        filling = rng.choice([b"", content[start:end] * 2, rng.choice(SPLINTERS), rng.choice(SPLINTERS)])
        content = content[:start] + filling + content[end:]
    return content


def flipped(content, rng):
    """For binary formats: bytes change in their places, or the end is lost."""
    changed = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        changed[rng.randrange(len(changed))] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
    return bytes(changed if rng.random() < 0.8 else content[: rng.randrange(len(content))])
