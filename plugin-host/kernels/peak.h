#pragma once

#include "kernels/maths.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool peak(const Argument* in) {
  Span span;
  const double index = in[1].number;
  if (!span.read(in[3], in[4], in[2].length) || !(index >= 0 && index < static_cast<double>(in[0].length)))
    return false;
  float& out = floats(in[0])[static_cast<size_t>(index)];
  const float* a = floats(in[2]) + span.from;
  // Several independent accumulators hide the latency of the instruction.
  constexpr size_t kVectors = 4;
  const auto raised = [](Vector most, Vector samples) { return larger(maths::abs(samples), most); };
  Vector most[kVectors] = {};
  size_t left = span.to - span.from;
  for (; left >= kVectors * kLanes; left -= kVectors * kLanes) {
    for (Vector& each : most) {
      each = raised(each, load(a));
      a += kLanes;
    }
  }
  Vector all = splat(out);
  for (const Vector each : most) all = larger(each, all);
  forEachPlace(left, [&](auto at) { all = raised(all, at(a)); });
  for (size_t lane = 0; lane < kLanes; ++lane) out = all[lane] > out ? all[lane] : out;
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
