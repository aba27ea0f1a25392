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

/// Most stretches are narrower than a vector. Where the array has room, they take a whole one all the same.
inline bool hasRoom(const Argument& fine, size_t start, size_t width) { return start + width + kLanes <= fine.length; }

inline bool interpolate(const Argument* in) {
  float* fine = floats(in[0]);
  const float* coarse = floats(in[1]);
  const bool valid = forEachStretch(in[0], in[1], in[2], [=](size_t k, size_t start, size_t width) {
    const float first = coarse[k];
    fine[start] = first;
    if (width == 1) return;
    const float slope = (coarse[k + 1] - first) / static_cast<float>(static_cast<int>(width));
    const auto draw = [=](auto at) { at.put(fine + start, first + slope * at.indices()); };
    if (!hasRoom(in[0], start, width)) return forEachPlace(width, draw);
    // The next stretch overwrites the elements that lie past this one's end.
    for (size_t i = 0; i < width; i += kLanes) draw(Place<true>{i});
  });
  if (valid) fine[in[0].length - 1] = coarse[in[1].length - 1];
  return valid;
}

inline bool pool(const Argument* in) {
  float* coarse = floats(in[0]);
  const float* fine = floats(in[1]);
  Vector carried{};
  const bool valid = forEachStretch(in[1], in[0], in[2], [&](size_t k, size_t start, size_t width) {
    if (width == 1) {
      coarse[k] = fine[start] + sumOfLanes(carried);
      carried = Vector{};
      return;
    }
    const auto end = static_cast<float>(static_cast<int>(width));
    Vector sums{};
    Vector moments{};
    const auto take = [&](Vector values, Vector indices) {
      sums += values;
      moments += values * indices;
    };
    if (hasRoom(in[1], start, width)) {
      for (Place<true> at{0}; at.index < width; at.index += kLanes) {
        take(at.indices() < end ? at(fine + start) : Vector{}, at.indices());
      }
    } else {
      for (Place<false> at{0}; at.index < width; ++at.index) take(Vector{fine[start + at.index]}, at.indices());
    }
    const Vector next = moments * (1 / end);
    coarse[k] = sumOfLanes(carried + (sums - next));
    carried = next;
  });
  if (valid) coarse[in[0].length - 1] = sumOfLanes(carried) + fine[in[1].length - 1];
  return valid;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
