// Complex vectors, and the small transforms that the FFT is made of.
#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

struct Complex {
  Vector re, im;
};

inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator*(Complex a, Complex b) {
  return {productPlus(a.re, b.re, -(a.im * b.im)), productPlus(a.re, b.im, a.im * b.re)};
}
inline Complex operator*(Complex a, float gain) { return {a.re * gain, a.im * gain}; }
inline Complex conjugate(Complex a) { return {a.re, -a.im}; }
inline Complex timesMinusI(Complex a) { return {a.im, -a.re}; }
inline Complex reversed(Complex a) { return {reversed(a.re), reversed(a.im)}; }

/// Complex numbers in two arrays.
struct Split {
  float* re;
  float* im;

  Complex at(size_t index) const { return {load(re + index), load(im + index)}; }
  Complex splatAt(size_t index) const { return {splat(re[index]), splat(im[index])}; }
  void put(size_t index, Complex value) const {
    store(re + index, value.re);
    store(im + index, value.im);
  }
};

[[gnu::always_inline]] inline void transform(Complex (&v)[4]) {
  const Complex evenSum = v[0] + v[2];
  const Complex evenDifference = v[0] - v[2];
  const Complex oddSum = v[1] + v[3];
  const Complex oddDifference = timesMinusI(v[1] - v[3]);
  v[0] = evenSum + oddSum;
  v[1] = evenDifference + oddDifference;
  v[2] = evenSum - oddSum;
  v[3] = evenDifference - oddDifference;
}

[[gnu::always_inline]] inline void transform(Complex (&v)[8]) {
  constexpr float kRootHalf = 0.70710678118654752F;
  Complex even[] = {v[0], v[2], v[4], v[6]};
  Complex odd[] = {v[1], v[3], v[5], v[7]};
  transform(even);
  transform(odd);
  odd[1] = (odd[1] + timesMinusI(odd[1])) * kRootHalf;
  odd[2] = timesMinusI(odd[2]);
  odd[3] = (timesMinusI(odd[3]) - odd[3]) * kRootHalf;
  for (size_t i = 0; i < 4; ++i) {
    v[i] = even[i] + odd[i];
    v[i + 4] = even[i] - odd[i];
  }
}

/// Swaps rows and lanes. Each round of zips moves one bit of the row number into the lane number.
[[gnu::always_inline]] inline void transpose(Complex (&rows)[kLanes]) {
  for (size_t done = 1; done < kLanes; done *= 2) {
    Complex zipped[kLanes];
    for (size_t i = 0; i < kLanes / 2; ++i) {
      const Complex a = rows[i];
      const Complex b = rows[i + kLanes / 2];
      zipped[2 * i] = {zipLow(a.re, b.re), zipLow(a.im, b.im)};
      zipped[2 * i + 1] = {zipHigh(a.re, b.re), zipHigh(a.im, b.im)};
    }
    for (size_t i = 0; i < kLanes; ++i) rows[i] = zipped[i];
  }
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
