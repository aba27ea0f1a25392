// The loops around a formula's arithmetic. dsp-ts/formulas/operands.ts makes the same checks.
//
// The last elements of an array go through the same vector operations as the others, so they round alike.
#pragma once

#include <utility>

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

template <size_t kCount>
struct Results {
  Vector values[kCount];
};

/// One number is read as an array whose every index is masked to 0, so a single loop serves any mix of both.
template <size_t kCount>
class Operands {
 public:
  /// `numbers` is room for those that are one number. False unless the others have this length.
  bool read(const Argument* in, size_t length, Vector (&numbers)[kCount]) {
    bool fit = true;
#pragma GCC unroll 32
    for (size_t i = 0; i < kCount; ++i) {
      const bool one = isOneNumber(in[i]);
      if (one) numbers[i] = splat(static_cast<float>(oneNumber(in[i])));
      arrays_[i] = one ? reinterpret_cast<const float*>(&numbers[i]) : floats(in[i]);
      masks_[i] = one ? 0 : SIZE_MAX;
      fit = fit && (one || in[i].length == length);
    }
    return fit;
  }

  template <bool kWhole, class Body>
  auto apply(Body body, size_t index) const {
    return [&]<size_t... kEach>(std::index_sequence<kEach...>) {
      return body(Place<kWhole>{index & masks_[kEach]}(arrays_[kEach])...);
    }
    (std::make_index_sequence<kCount>());
  }

 private:
  const float* arrays_[kCount];
  size_t masks_[kCount];
};

/// The arguments are the results' arrays, and then the operands.
template <size_t kResults, size_t kOperands, class Body>
inline bool mapFormula(const Argument* in, Body body) {
  const size_t length = in[0].length;
  float* outs[kResults];
  for (size_t i = 0; i < kResults; ++i) {
    if (in[i].length != length) return false;
    outs[i] = floats(in[i]);
  }
  Vector numbers[kOperands];
  Operands<kOperands> operands;
  if (!operands.read(in + kResults, length, numbers)) return false;
  forEachPlace(length, [&]<bool kWhole>(Place<kWhole> at) {
    const Results<kResults> results = operands.template apply<kWhole>(body, at.index);
    for (size_t i = 0; i < kResults; ++i) at.put(outs[i], results.values[i]);
  });
  return true;
}

/// The arguments are an array of one element for each sum, the operands, and a span that is empty if all count.
template <size_t kResults, size_t kOperands, class Body>
inline bool sumFormula(const Argument* in, Body body) {
  size_t length = 1;
  for (size_t i = 0; i < kResults + kOperands; ++i) {
    if (isOneNumber(in[i])) continue;
    if (i < kResults) return false;
    length = in[i].length;
  }
  Vector numbers[kOperands];
  Operands<kOperands> operands;
  Span span{0, length};
  const Argument& ends = in[kResults + kOperands];
  if (!operands.read(in + kResults, length, numbers) || (ends.length > 0 && !span.read(ends, length))) return false;
  Results<kResults> sums{};
  forEachPlace(span.to - span.from, [&]<bool kWhole>(Place<kWhole> at) {
    const Results<kResults> terms = operands.template apply<kWhole>(body, span.from + at.index);
    for (size_t i = 0; i < kResults; ++i) sums.values[i] += kWhole ? terms.values[i] : Vector{terms.values[i][0]};
  });
  for (size_t i = 0; i < kResults; ++i) *floats(in[i]) = sumOfLanes(sums.values[i]);
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
