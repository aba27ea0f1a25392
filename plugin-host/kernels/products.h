#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline constexpr size_t kTileFrames = 32;

/// A tile's independent sums hide the latency of the multiply-add. With wide vectors there would be too few, so each
/// sample has several partial sums.
inline constexpr size_t kChains = kLanes > 4 ? 3 : 1;

/// Adds kTaps taps that lie a vector apart. Each load of the signal then serves several of them.
template <size_t kTaps, bool kWhole, size_t kVectors>
[[gnu::always_inline]] inline void addTaps(Vector (&sums)[kChains][kVectors], const float* now, const float* tap) {
  Vector weights[kTaps];
  for (size_t t = 0; t < kTaps; ++t) weights[t] = splat(tap[t * kLanes]);
  const float* oldest = now - (kTaps - 1) * kLanes;
#pragma GCC unroll 16
  for (size_t place = 0; place < kVectors + kTaps - 1; ++place) {
    const Vector samples = inRegister(Place<kWhole>{place * kLanes}(oldest));
    for (size_t t = 0; t < kTaps; ++t) {
      const size_t v = place + t - (kTaps - 1);
      if (v < kVectors) sums[t % kChains][v] = productPlus(weights[t], samples, sums[t % kChains][v]);
    }
  }
}

/// Filters as many tiles as fit, and shortens the span by them. Each lane is one sample and adds up its taps in the
/// same order, so no tile size rounds differently. The last taps are small, and rounding is least if they come first.
template <size_t kVectors, bool kWhole>
inline void convolveTiles(float* out, const float* now, const Argument& taps, Span& span) {
  constexpr size_t kFrames = kWhole ? kVectors * kLanes : 1;
  constexpr size_t kTapsAtOnce = kChains > 1 ? kChains : 4;
  const float* tap = floats(taps);
  for (; span.from + kFrames <= span.to; span.from += kFrames) {
    Vector sums[kChains][kVectors] = {};
    size_t k = taps.length;
    for (; k % (kTapsAtOnce * kLanes) != 0; --k) addTaps<1, kWhole>(sums, now + span.from - (k - 1), tap + k - 1);
    while (k > 0) {
      k -= kTapsAtOnce * kLanes;
#pragma GCC unroll 1
      for (size_t i = k + kLanes; i > k; --i)
        addTaps<kTapsAtOnce, kWhole>(sums, now + span.from - (i - 1), tap + i - 1);
    }
    for (size_t v = 0; v < kVectors; ++v) {
      for (size_t chain = 1; chain < kChains; ++chain) sums[0][v] += sums[chain][v];
      Place<kWhole>{span.from + v * kLanes}.put(out, sums[0][v]);
    }
  }
}

inline bool convolve(const Argument* in) {
  const Argument& taps = in[2];
  Span span;
  if (taps.length == 0 || in[1].length + 1 != in[0].length + taps.length || !span.read(in[3], in[0].length))
    return false;
  float* out = floats(in[0]);
  const float* now = floats(in[1]) + taps.length - 1;
  if constexpr (kLanes > 8) convolveTiles<2 * kTileFrames / kLanes, true>(out, now, taps, span);
  convolveTiles<kTileFrames / kLanes, true>(out, now, taps, span);
  convolveTiles<1, true>(out, now, taps, span);
  convolveTiles<1, false>(out, now, taps, span);
  return true;
}

inline constexpr Kernel kConvolve{"convolve", "FFFI", convolve};

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
