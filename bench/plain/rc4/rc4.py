# Draws n bytes from the RC4 generator, and prints their Adler-32 checksum.
import sys

KEY = b"ginger"


def main(n):
    s = list(range(256))
    j = 0
    for i in range(256):
        j = (j + s[i] + KEY[i % len(KEY)]) % 256
        s[i], s[j] = s[j], s[i]
    i, j, low, high = 0, 0, 1, 0
    for _ in range(n):
        i = (i + 1) % 256
        j = (j + s[i]) % 256
        s[i], s[j] = s[j], s[i]
        low = (low + s[(s[i] + s[j]) % 256]) % 65521
        high = (high + low) % 65521
    print(high * 65536 + low)


main(int(sys.argv[1]))
