#pragma once

#include "kernels/maths.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

/// Calls `take(k, folded)` for each slice, with its vectors and then its last elements folded by `fold`, from zero.
template <class Fold, class Take>
inline bool foldSlices(const Argument* in, Fold fold, Take take) {
  if (in[2].length != in[0].length + 1) return false;
  const auto* edges = static_cast<const std::uint32_t*>(in[2].data);
  const float* a = floats(in[1]);
  for (size_t k = 0; k < in[0].length; ++k) {
    const size_t end = edges[k + 1];
    size_t i = edges[k];
    if (i > end || end > in[1].length) return false;
    // Two chains hide the latency of the instruction.
    Vector even{};
    Vector odd{};
    for (; i + 2 * kLanes <= end; i += 2 * kLanes) {
      even = fold(even, load(a + i));
      odd = fold(odd, load(a + i + kLanes));
    }
    if (i + kLanes <= end) {
      even = fold(even, load(a + i));
      i += kLanes;
    }
    for (; i < end; ++i) odd = fold(odd, Vector{a[i]});
    take(k, fold(even, odd));
  }
  return true;
}

inline bool slicePeaks(const Argument* in) {
  const auto raised = [](Vector most, Vector samples) { return larger(maths::abs(samples), most); };
  return foldSlices(in, raised, [out = floats(in[0])](size_t k, Vector most) {
    float peak = out[k];
    for (size_t lane = 0; lane < kLanes; ++lane) peak = most[lane] > peak ? most[lane] : peak;
    out[k] = peak;
  });
}

inline bool sliceSums(const Argument* in) {
  const auto added = [](Vector sums, Vector samples) { return sums + samples; };
  auto* out = static_cast<double*>(in[0].data);
  return foldSlices(in, added, [out](size_t k, Vector sums) { out[k] = sumOfLanes(sums); });
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
