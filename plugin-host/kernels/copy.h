#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool copy(const Argument* in) {
  const double count = in[4].number;
  const auto holds = [count](const Argument& array, double start) {
    return start >= 0 && count >= 0 && start + count <= static_cast<double>(array.length);
  };
  if (!holds(in[0], in[1].number) || !holds(in[2], in[3].number)) return false;
  if (count == 0) return true;
  std::memmove(floats(in[0]) + static_cast<size_t>(in[1].number), floats(in[2]) + static_cast<size_t>(in[3].number),
               static_cast<size_t>(count) * sizeof(float));
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
