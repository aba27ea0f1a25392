#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline Vector number(const Argument& argument) { return splat(static_cast<float>(argument.number)); }

/// Fills `out` with an operation on the matching elements of the input arrays.
template <class Operation, class... Inputs>
inline bool map(const Argument& out, Operation operation, const Inputs&... inputs) {
  [&](float* to, auto*... from) { forEachPlace(out.length, [=](auto at) { at.put(to, operation(at(from)...)); }); }(
      floats(out), floats(inputs)...);
  return true;
}

inline bool add(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return a + b; };
  return map(in[0], operation, in[1], in[2]);
}

inline bool subtract(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return a - b; };
  return map(in[0], operation, in[1], in[2]);
}

inline bool multiply(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return a * b; };
  return map(in[0], operation, in[1], in[2]);
}

inline bool divide(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return a / b; };
  return map(in[0], operation, in[1], in[2]);
}

inline bool maximum(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return larger(a, b); };
  return map(in[0], operation, in[1], in[2]);
}

inline bool minimum(const Argument* in) {
  const auto operation = [](Vector a, Vector b) { return smaller(a, b); };
  return map(in[0], operation, in[1], in[2]);
}

inline bool squareRoot(const Argument* in) {
  const auto operation = [](Vector a) { return root(larger(a, Vector{})); };
  return map(in[0], operation, in[1]);
}

/// For functions that only filter design needs, and that have no vector form.
template <class Function>
inline bool mapSingly(const Argument* in, Function function) {
  for (size_t i = 0; i < in[0].length; ++i) floats(in[0])[i] = function(floats(in[1])[i]);
  return true;
}

inline bool cosine(const Argument* in) {
  return mapSingly(in, [](float radians) { return __builtin_cosf(radians); });
}

inline bool exponential(const Argument* in) {
  return mapSingly(in, [](float a) { return __builtin_expf(a); });
}

inline bool clamp(const Argument* in) {
  const auto operation = [low = number(in[2]), high = number(in[3])](Vector a) {
    return smaller(larger(a, low), high);
  };
  return map(in[0], operation, in[1]);
}

inline bool scale(const Argument* in) {
  const auto operation = [gain = number(in[2]), offset = number(in[3])](Vector a) {
    return productPlus(a, gain, offset);
  };
  return map(in[0], operation, in[1]);
}

inline bool mix(const Argument* in) {
  const auto operation = [x = number(in[2]), y = number(in[4])](Vector a, Vector b) {
    return productPlus(a, x, b * y);
  };
  return map(in[0], operation, in[1], in[3]);
}

inline bool multiplyAdd(const Argument* in) {
  const auto operation = [](Vector a, Vector b, Vector c) { return productPlus(a, b, c); };
  return map(in[0], operation, in[1], in[2], in[3]);
}

inline bool sumProducts(const Argument* in) {
  const auto operation = [](Vector a, Vector b, Vector c, Vector d) { return productPlus(a, b, c * d); };
  return map(in[0], operation, in[1], in[2], in[3], in[4]);
}

inline bool keepWithin(const Argument* in) {
  const auto operation = [low = number(in[2]), high = number(in[3])](Vector a) {
    const Vector magnitude = larger(a, -a);
    return ((magnitude >= low) & (magnitude <= high)) ? a : Vector{};
  };
  return map(in[0], operation, in[1]);
}

inline bool complexMultiply(const Argument* in) {
  float* outRe = floats(in[0]);
  float* outIm = floats(in[1]);
  const float* aRe = floats(in[2]);
  const float* aIm = floats(in[3]);
  const float* bRe = floats(in[4]);
  const float* bIm = floats(in[5]);
  forEachPlace(in[0].length, [=](auto at) {
    const Vector re = productPlus(at(aRe), at(bRe), -(at(aIm) * at(bIm)));
    at.put(outIm, productPlus(at(aRe), at(bIm), at(aIm) * at(bRe)));
    at.put(outRe, re);
  });
  return true;
}

/// The straight line that the ramps and `crossfade` follow.
inline auto line(const Argument& out, const Argument& from, const Argument& to) {
  const Vector step = splat(static_cast<float>((to.number - from.number) / static_cast<double>(out.length)));
  return [start = number(from), step](auto at) { return start + step * (at.indices() + 1); };
}

inline bool ramp(const Argument* in) {
  float* out = floats(in[0]);
  const float* a = floats(in[1]);
  const auto gain = line(in[0], in[2], in[3]);
  forEachPlace(in[0].length, [=](auto at) { at.put(out, at(a) * gain(at)); });
  return true;
}

inline bool addRamp(const Argument* in) {
  float* out = floats(in[0]);
  const float* a = floats(in[1]);
  const auto gain = line(in[0], in[2], in[3]);
  forEachPlace(in[0].length, [=](auto at) { at.put(out, at(out) + at(a) * gain(at)); });
  return true;
}

inline bool crossfade(const Argument* in) {
  float* out = floats(in[0]);
  const float* a = floats(in[1]);
  const float* b = floats(in[2]);
  const auto share = line(in[0], in[3], in[4]);
  forEachPlace(in[0].length, [=](auto at) { at.put(out, at(a) * (1 - share(at)) + at(b) * share(at)); });
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
