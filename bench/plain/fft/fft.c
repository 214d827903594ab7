// Takes n fast Fourier transforms of 1024 points each, and sums the magnitudes.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define POINTS 1024
#define PI 3.141592653589793

struct complex {
  double re;
  double im;
};

static void fft(struct complex *xs, int n) {
  if (n == 1) return;
  int half = n / 2;
  struct complex evens[half];
  struct complex odds[half];
  for (int i = 0; i < half; i++) {
    evens[i] = xs[2 * i];
    odds[i] = xs[2 * i + 1];
  }
  fft(evens, half);
  fft(odds, half);
  for (int k = 0; k < half; k++) {
    double angle = -2 * PI * k / n;
    double cosine = cos(angle);
    double sine = sin(angle);
    double tr = cosine * odds[k].re - sine * odds[k].im;
    double ti = cosine * odds[k].im + sine * odds[k].re;
    xs[k] = (struct complex){evens[k].re + tr, evens[k].im + ti};
    xs[k + half] = (struct complex){evens[k].re - tr, evens[k].im - ti};
  }
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  double total = 0;
  for (int run = 0; run < n; run++) {
    struct complex xs[POINTS];
    for (int i = 0; i < POINTS; i++) xs[i] = (struct complex){(i * i + run * i) % 101 / 101.0, 0};
    fft(xs, POINTS);
    double strength = 0;
    for (int i = 0; i < POINTS; i++) strength += sqrt(xs[i].re * xs[i].re + xs[i].im * xs[i].im);
    total += strength;
  }
  printf("%ld\n", lround(total));
}
