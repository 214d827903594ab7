// Draws n bytes from the RC4 generator, and prints their Adler-32 checksum.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void swap(int *s, int i, int j) {
  int saved = s[i];
  s[i] = s[j];
  s[j] = saved;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  const char *key = "ginger";
  int s[256];
  for (int i = 0; i < 256; i++) s[i] = i;
  for (int i = 0, j = 0; i < 256; i++) {
    j = (j + s[i] + key[i % strlen(key)]) % 256;
    swap(s, i, j);
  }
  long low = 1;
  long high = 0;
  for (int drawn = 0, i = 0, j = 0; drawn < n; drawn++) {
    i = (i + 1) % 256;
    j = (j + s[i]) % 256;
    swap(s, i, j);
    low = (low + s[(s[i] + s[j]) % 256]) % 65521;
    high = (high + low) % 65521;
  }
  printf("%ld\n", high * 65536 + low);
}
