#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline bool staircase(const Argument* in) {
  if (in[2].length != in[1].length + 1) return false;
  const auto* edges = static_cast<const std::uint32_t*>(in[2].data);
  for (size_t k = 0; k < in[1].length; ++k) {
    if (edges[k] > edges[k + 1] || edges[k + 1] > in[0].length) return false;
    float* stair = floats(in[0]) + edges[k];
    const Vector height = splat(floats(in[1])[k]);
    forEachPlace(edges[k + 1] - edges[k], [=](auto at) { at.put(stair, height); });
  }
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
