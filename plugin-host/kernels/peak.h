#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool peak(const Argument* in) {
  Span span;
  const double index = in[1].number;
  if (!span.read(in[3], in[4], in[2].length) || !(index >= 0 && index < static_cast<double>(in[0].length)))
    return false;
  float& out = floats(in[0])[static_cast<size_t>(index)];
  const float* a = floats(in[2]) + span.from;
  Vector most = splat(out);
  forEachPlace(span.to - span.from, [&](auto at) { most = larger(larger(at(a), -at(a)), most); });
  for (size_t left = kLanes; left > 1; left /= 2) most = larger(evens(most, most), odds(most, most));
  out = most[0];
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
