# Computes the CRC-32 of n random bytes, with a table.
import sys

seed = 42


def next_random():
    global seed
    seed = seed * 48271 % 2147483647
    return seed


def main(n):
    table = []
    for c in range(256):
        for _ in range(8):
            c = 0xEDB88320 ^ (c >> 1) if c & 1 else c >> 1
        table.append(c)
    crc = 0xFFFFFFFF
    for _ in range(n):
        byte = next_random() % 256
        crc = table[(crc ^ byte) & 255] ^ (crc >> 8)
    print(crc ^ 0xFFFFFFFF)


main(int(sys.argv[1]))
