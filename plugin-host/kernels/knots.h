#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

/// Calls `body(knot, start, width)` for each stretch between knots. False unless they rise from end to end.
template <class Body>
inline bool forEachStretch(const Argument& fine, const Argument& coarse, const Argument& knots, Body body) {
  if (fine.length == 0 || knots.length == 0 || coarse.length != knots.length) return false;
  const auto* indices = static_cast<const std::uint32_t*>(knots.data);
  size_t start = 0;
  for (size_t k = 0; k + 1 < knots.length; ++k) {
    const size_t end = indices[k + 1];
    if (end <= start || end >= fine.length) return false;
    body(k, start, end - start);
    start = end;
  }
  return indices[0] == 0 && start + 1 == fine.length;
}

inline bool interpolate(const Argument* in) {
  float* fine = floats(in[0]);
  const float* coarse = floats(in[1]);
  const bool valid = forEachStretch(in[0], in[1], in[2], [=](size_t k, size_t start, size_t width) {
    const float first = coarse[k];
    const float slope = (coarse[k + 1] - first) / static_cast<float>(width);
    forEachPlace(width, [=](auto at) { at.put(fine + start, first + slope * at.indices()); });
  });
  if (valid) fine[in[0].length - 1] = coarse[in[1].length - 1];
  return valid;
}

inline bool pool(const Argument* in) {
  float* coarse = floats(in[0]);
  const float* fine = floats(in[1]);
  float carried = 0;
  const bool valid = forEachStretch(in[1], in[0], in[2], [&](size_t k, size_t start, size_t width) {
    float sum = 0;
    float moment = 0;
    size_t i = 0;
    if (width >= kLanes) {
      Vector sums{};
      Vector moments{};
      for (; i + kLanes <= width; i += kLanes) {
        const Place<true> at{i};
        sums += at(fine + start);
        moments += at(fine + start) * at.indices();
      }
      sum = sumOfLanes(sums);
      moment = sumOfLanes(moments);
    }
    for (; i < width; ++i) {
      sum += fine[start + i];
      moment += fine[start + i] * static_cast<float>(i);
    }
    const float next = moment / static_cast<float>(width);
    coarse[k] = carried + (sum - next);
    carried = next;
  });
  if (valid) coarse[in[0].length - 1] = carried + fine[in[1].length - 1];
  return valid;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
