#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

struct BiquadCoefficients {
  double b0, b1, b2, a1, a2;
};

struct BiquadState {
  double x1, x2, y1, y2;
};

inline constexpr double kSilentState = 1e-25;

inline double productPlus(double a, double b, double c) {
#if defined(__AVX2__) || defined(__aarch64__)
  return __builtin_fma(a, b, c);
#else
  return a * b + c;
#endif
}

/// Runs several sections in one loop. One alone would spend most of its time waiting for its own last output.
template <size_t kSections>
inline void runBiquads(float* out, const float* input, Span span, const BiquadCoefficients* coefficients,
                       BiquadState* states) {
  BiquadState now[kSections];
  std::memcpy(now, states, sizeof now);
  const auto filter = [&](size_t i) {
    double x = input[i];
    for (size_t section = 0; section < kSections; ++section) {
      const BiquadCoefficients& c = coefficients[section];
      BiquadState& s = now[section];
      const double forward = productPlus(c.b0, x, productPlus(c.b1, s.x1, c.b2 * s.x2));
      const double y = productPlus(-c.a1, s.y1, productPlus(-c.a2, s.y2, forward));
      s = {x, s.x1, y, s.y1};
      x = y;
    }
    out[i] = static_cast<float>(x);
  };
  // After two samples the whole state is new, so none of it moves between registers.
  size_t i = span.from;
  for (; i + 2 <= span.to; i += 2) {
    filter(i);
    filter(i + 1);
  }
  if (i < span.to) filter(i);
  std::memcpy(states, now, sizeof now);
}

inline bool biquads(const Argument* in) {
  Span span;
  if (!span.read(in[4], in[0].length)) return false;
  const size_t sections = in[2].length * sizeof(double) / sizeof(BiquadCoefficients);
  if (sections == 0 || in[2].length * sizeof(double) != sections * sizeof(BiquadCoefficients) ||
      in[3].length * sizeof(double) != sections * sizeof(BiquadState)) {
    return false;
  }
  const auto* coefficients = static_cast<const BiquadCoefficients*>(in[2].data);
  auto* states = static_cast<BiquadState*>(in[3].data);
  for (size_t first = 0; first < sections; first += 2) {
    const auto runSections = first + 1 < sections ? runBiquads<2> : runBiquads<1>;
    runSections(floats(in[0]), floats(in[first == 0 ? 1 : 0]), span, coefficients + first, states + first);
  }
  for (BiquadState* s = states; s < states + sections && span.to == in[0].length; ++s) {
    if (__builtin_fabs(s->y1) + __builtin_fabs(s->y2) < kSilentState) s->y1 = s->y2 = 0;
  }
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
