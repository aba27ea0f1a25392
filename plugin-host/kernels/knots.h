#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

/// The fine index of each coarse point. A stretch runs from one knot up to the next.
struct Knots {
  const std::uint32_t* indices = nullptr;
  size_t stretches = 0;
  /// So many stretches at the start are one element wide, so there both grids are the same.
  size_t singles = 0;

  /// False unless they rise from end to end.
  bool read(const Argument& fine, const Argument& coarse, const Argument& knots) {
    if (knots.length == 0 || coarse.length != knots.length) return false;
    indices = static_cast<const std::uint32_t*>(knots.data);
    stretches = knots.length - 1;
    const auto count = static_cast<std::uint32_t>(stretches);
    std::uint32_t falls = 0;
    std::uint32_t inPlace = 0;
    for (std::uint32_t k = 0; k < count; ++k) {
      falls += indices[size_t{k} + 1] <= indices[k] ? 1 : 0;
      inPlace += indices[size_t{k} + 1] == k + 1 ? 1 : 0;
    }
    singles = inPlace;
    return falls == 0 && indices[0] == 0 && size_t{indices[stretches]} + 1 == fine.length;
  }

  size_t width(size_t k) const { return indices[k + 1] - indices[k]; }

  /// Most stretches are narrower than a vector. Where the array has room, they take a whole one all the same.
  bool hasRoom(size_t k) const { return indices[k + 1] + kLanes <= size_t{indices[stretches]} + 1; }
};

inline bool interpolate(const Argument* in) {
  float* fine = floats(in[0]);
  const float* coarse = floats(in[1]);
  Knots knots;
  if (!knots.read(in[0], in[1], in[2])) return false;
  forEachPlace(knots.singles, [=](auto at) { at.put(fine, at(coarse)); });
  for (size_t k = knots.singles; k < knots.stretches; ++k) {
    const size_t width = knots.width(k);
    const float first = coarse[k];
    const float slope = (coarse[k + 1] - first) / static_cast<float>(static_cast<int>(width));
    const auto draw = [=, stretch = fine + knots.indices[k]](auto at) {
      at.put(stretch, first + slope * at.indices());
    };
    if (knots.hasRoom(k)) {
      // The next stretch overwrites the elements that lie past this one's end.
      for (size_t i = 0; i < width; i += kLanes) draw(Place<true>{i});
    } else {
      forEachPlace(width, draw);
    }
  }
  fine[in[0].length - 1] = coarse[knots.stretches];
  return true;
}

inline bool pool(const Argument* in) {
  float* coarse = floats(in[0]);
  const float* fine = floats(in[1]);
  Knots knots;
  if (!knots.read(in[1], in[0], in[2])) return false;
  forEachPlace(knots.singles, [=](auto at) { at.put(coarse, at(fine)); });
  Vector carried{};
  for (size_t k = knots.singles; k < knots.stretches; ++k) {
    const float* stretch = fine + knots.indices[k];
    const size_t width = knots.width(k);
    const auto end = static_cast<float>(static_cast<int>(width));
    Vector sums{};
    Vector moments{};
    Vector indices = laneNumbers();
    size_t i = 0;
    for (; i + kLanes < width; i += kLanes, indices += static_cast<float>(kLanes)) {
      sums += load(stretch + i);
      moments += load(stretch + i) * indices;
    }
    Vector last{};
    if (knots.hasRoom(k)) {
      last = indices < end ? load(stretch + i) : Vector{};
    } else {
      for (size_t lane = 0; i + lane < width; ++lane) last[lane] = stretch[i + lane];
    }
    const Vector next = (moments + last * indices) * (1 / end);
    coarse[k] = sumOfLanes(carried + (sums + last - next));
    carried = next;
  }
  coarse[knots.stretches] = sumOfLanes(carried) + fine[in[1].length - 1];
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
