// Computes the CRC-32 of n random bytes, with a table.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static long seed = 42;

static long next_random(void) {
  seed = seed * 48271 % 2147483647;
  return seed;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  uint32_t table[256];
  for (int byte = 0; byte < 256; byte++) {
    uint32_t c = byte;
    for (int bit = 0; bit < 8; bit++) c = c & 1 ? 0xEDB88320 ^ (c >> 1) : c >> 1;
    table[byte] = c;
  }
  uint32_t crc = 0xFFFFFFFF;
  for (int i = 0; i < n; i++) {
    uint32_t byte = next_random() % 256;
    crc = table[(crc ^ byte) & 255] ^ (crc >> 8);
  }
  printf("%u\n", crc ^ 0xFFFFFFFF);
}
