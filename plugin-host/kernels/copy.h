#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool copy(const Argument* in) {
  if (!isOneNumber(in[3])) return false;
  const double inputStart = oneNumber(in[3]);
  const double count = in[4].number;
  const auto holds = [count](const Argument& array, double start) {
    return start >= 0 && count >= 0 && start + count <= static_cast<double>(array.length);
  };
  if (!holds(in[0], in[1].number) || !holds(in[2], inputStart)) return false;
  if (count == 0) return true;
  std::memmove(floats(in[0]) + static_cast<size_t>(in[1].number), floats(in[2]) + static_cast<size_t>(inputStart),
               static_cast<size_t>(count) * sizeof(float));
  return true;
}

inline bool slide(const Argument* in) {
  Span span;
  if (in[0].length < in[1].length || !span.read(in[2], in[1].length)) return false;
  if (span.from == span.to) return true;
  float* signal = floats(in[0]);
  const size_t past = in[0].length - in[1].length;
  if (span.from == 0) std::memmove(signal, signal + in[1].length, past * sizeof(float));
  std::memmove(signal + past + span.from, floats(in[1]) + span.from, (span.to - span.from) * sizeof(float));
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
