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

/// Each row of an array, and its states.
struct BiquadRows {
  float* out;
  const float* input;
  BiquadState* states;
  size_t count;
  size_t length;
  size_t sections;
};

#ifdef __AVX2__
/// Runs two sections on up to four rows, each in a lane, and shortens the span by the frames that it has done. They
/// round as in `runBiquads`. The last row fills any spare lanes.
inline void runFourRows(const BiquadRows& rows, size_t firstRow, Span& span, const BiquadCoefficients* coefficients) {
  size_t row[4];
  for (size_t lane = 0; lane < 4; ++lane) row[lane] = firstRow + lane < rows.count ? firstRow + lane : rows.count - 1;
  using Doubles = double __attribute__((vector_size(4 * sizeof(double))));
  struct Section {
    Doubles b0, b1, b2, a1, a2, x1, x2, y1, y2;
  } now[2];
  for (size_t section = 0; section < 2; ++section) {
    const auto& [b0, b1, b2, a1, a2] = coefficients[section];
    const auto kept = [&](double BiquadState::*field) {
      const auto of = [&](size_t lane) { return rows.states[row[lane] * rows.sections + section].*field; };
      return Doubles{of(0), of(1), of(2), of(3)};
    };
    const auto all = [](double value) { return Doubles{value, value, value, value}; };
    now[section] = {all(b0),
                    all(b1),
                    all(b2),
                    all(a1),
                    all(a2),
                    kept(&BiquadState::x1),
                    kept(&BiquadState::x2),
                    kept(&BiquadState::y1),
                    kept(&BiquadState::y2)};
  }
  for (; span.from + 4 <= span.to; span.from += 4) {
    __m128 frames[4];
    for (size_t lane = 0; lane < 4; ++lane)
      frames[lane] = _mm_loadu_ps(rows.input + row[lane] * rows.length + span.from);
    _MM_TRANSPOSE4_PS(frames[0], frames[1], frames[2], frames[3]);
#pragma GCC unroll 4
    for (__m128& frame : frames) {
      __m256d x = _mm256_cvtps_pd(frame);
#pragma GCC unroll 2
      for (auto& s : now) {
        const __m256d forward = _mm256_fmadd_pd(s.b0, x, _mm256_fmadd_pd(s.b1, s.x1, s.b2 * s.x2));
        const __m256d y = _mm256_fnmadd_pd(s.a1, s.y1, _mm256_fnmadd_pd(s.a2, s.y2, forward));
        s.x2 = s.x1;
        s.x1 = x;
        s.y2 = s.y1;
        x = s.y1 = y;
      }
      frame = _mm256_cvtpd_ps(x);
    }
    _MM_TRANSPOSE4_PS(frames[0], frames[1], frames[2], frames[3]);
    for (size_t lane = 0; lane < 4; ++lane) _mm_storeu_ps(rows.out + row[lane] * rows.length + span.from, frames[lane]);
  }
  for (size_t section = 0; section < 2; ++section) {
    const auto& s = now[section];
    for (size_t lane = 0; lane < 4; ++lane)
      rows.states[row[lane] * rows.sections + section] = {s.x1[lane], s.x2[lane], s.y1[lane], s.y2[lane]};
  }
}
#endif

/// Runs one or two sections on every row.
inline void runRows(const BiquadRows& rows, Span span, const BiquadCoefficients* coefficients, bool two) {
  Span rest = span;
  for (size_t row = 0; row < rows.count; ++row) {
#ifdef __AVX2__
    if (row % 4 == 0) rest = span;
    if (row % 4 == 0 && two && row + 1 < rows.count) runFourRows(rows, row, rest, coefficients);
#endif
    const size_t start = row * rows.length;
    (two ? runBiquads<2> : runBiquads<1>)(rows.out + start, rows.input + start, rest, coefficients,
                                          rows.states + row * rows.sections);
  }
}

inline bool biquads(const Argument* in) {
  const size_t sections = in[2].length * sizeof(double) / sizeof(BiquadCoefficients);
  if (sections == 0 || in[2].length * sizeof(double) != sections * sizeof(BiquadCoefficients)) return false;
  const size_t count = in[3].length * sizeof(double) / (sections * sizeof(BiquadState));
  if (count == 0 || in[3].length * sizeof(double) != count * sections * sizeof(BiquadState)) return false;
  const size_t length = in[0].length / count;
  Span span;
  if (length * count != in[0].length || !span.read(in[4], length)) return false;
  const auto* coefficients = static_cast<const BiquadCoefficients*>(in[2].data);
  auto* states = static_cast<BiquadState*>(in[3].data);
  for (size_t first = 0; first < sections; first += 2) {
    const BiquadRows rows{floats(in[0]), floats(in[first == 0 ? 1 : 0]), states + first, count, length, sections};
    runRows(rows, span, coefficients + first, first + 1 < sections);
  }
  for (BiquadState* s = states; s < states + count * sections && span.to == length; ++s) {
    if (__builtin_fabs(s->y1) + __builtin_fabs(s->y2) < kSilentState) s->y1 = s->y2 = 0;
  }
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
