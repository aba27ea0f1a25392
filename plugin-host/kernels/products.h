#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool dot(const Argument* in) {
  Span span;
  const double index = in[1].number;
  if (in[2].length != in[3].length || !span.read(in[4], in[5], in[2].length) ||
      !(index >= 0 && index < static_cast<double>(in[0].length))) {
    return false;
  }
  const float* a = floats(in[2]);
  const float* b = floats(in[3]);
  Vector sums{};
  size_t i = span.from;
  for (; i + kLanes <= span.to; i += kLanes) sums += load(a + i) * load(b + i);
  float sum = sumOfLanes(sums);
  for (; i < span.to; ++i) sum += a[i] * b[i];
  floats(in[0])[static_cast<size_t>(index)] = sum;
  return true;
}

/// Filters as many tiles as fit, and shortens the span by them. Each lane is one sample and adds up its taps in the
/// same order, so no tile size rounds differently. The vectors of a tile hide each other's waits.
template <size_t kVectors, bool kWhole>
inline void convolveTiles(float* out, const float* now, const Argument& taps, Span& span) {
  constexpr size_t kFrames = kWhole ? kVectors * kLanes : 1;
  const float* tap = floats(taps);
  for (; span.from + kFrames <= span.to; span.from += kFrames) {
    Vector sums[kVectors] = {};
    for (size_t k = 0; k < taps.length; ++k) {
      const Vector weight = splat(tap[k]);
      for (size_t v = 0; v < kVectors; ++v) {
        sums[v] = productPlus(weight, Place<kWhole>{span.from + v * kLanes}(now - k), sums[v]);
      }
    }
    for (size_t v = 0; v < kVectors; ++v) Place<kWhole>{span.from + v * kLanes}.put(out, sums[v]);
  }
}

inline bool convolve(const Argument* in) {
  Span span;
  const Argument& taps = in[2];
  if (taps.length == 0 || in[1].length + 1 != in[0].length + taps.length || !span.read(in[3], in[4], in[0].length)) {
    return false;
  }
  float* out = floats(in[0]);
  const float* now = floats(in[1]) + taps.length - 1;
  convolveTiles<8, true>(out, now, taps, span);
  convolveTiles<4, true>(out, now, taps, span);
  convolveTiles<1, true>(out, now, taps, span);
  convolveTiles<1, false>(out, now, taps, span);
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
