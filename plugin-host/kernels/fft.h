// A real FFT of N samples, by way of a complex one of M = N / 2 points.
//
// The points are seen as rows of one vector each. Stockham passes transform every lane down the rows, which needs no
// shuffles. One last pass transposes, and transforms across the lanes.
#pragma once

#include "kernels/butterflies.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

inline constexpr size_t kSmallestFft = 128;
inline constexpr size_t kPlanFloatsPerSample = 4;

/// The parts of a plan.
struct FftPlan {
  size_t points;
  size_t rows;
  Split rowTurns;
  Split laneTurns;
  Split realTurns;
  Split work[2];

  static bool fits(const Argument& plan, size_t samples) {
    return samples >= kSmallestFft && (samples & (samples - 1)) == 0 && plan.length == samples * kPlanFloatsPerSample;
  }

  static FftPlan in(const Argument& plan) {
    const size_t points = plan.length / kPlanFloatsPerSample / 2;
    float* next = floats(plan);
    const auto take = [&next](size_t length) {
      const Split taken{next, next + length};
      next += 2 * length;
      return taken;
    };
    // The slack keeps the four work arrays out of each other's cache sets.
    const size_t padded = points + points / 8;
    return {points,       points / kLanes,  take(points / kLanes),
            take(points), take(points / 2), {take(padded), take(padded)}};
  }
};

inline bool planFft(const Argument* in) {
  if (!FftPlan::fits(in[0], in[0].length / kPlanFloatsPerSample)) return false;
  const FftPlan plan = FftPlan::in(in[0]);
  const auto setTurn = [](Split turns, size_t index, size_t step, size_t steps) {
    const double angle = -6.283185307179586 * static_cast<double>(step) / static_cast<double>(steps);
    turns.re[index] = static_cast<float>(__builtin_cos(angle));
    turns.im[index] = static_cast<float>(__builtin_sin(angle));
  };
  for (size_t i = 0; i < plan.rows; ++i) setTurn(plan.rowTurns, i, i, plan.rows);
  for (size_t i = 0; i < plan.points; ++i) setTurn(plan.laneTurns, i, (i / kLanes) * (i % kLanes), plan.points);
  for (size_t i = 0; i < plan.points / 2; ++i) setTurn(plan.realTurns, i, i + 1, 2 * plan.points);
  return true;
}

/// One pass down the rows. `stride` transforms are interleaved; the last pass needs no turns.
template <size_t kRadix, bool kLast>
inline void rowPass(const FftPlan& plan, const Split to, const Split from, size_t stride) {
  const size_t span = plan.rows / kRadix;
  for (size_t group = 0; group < span; group += stride) {
    Complex turns[kRadix] = {};
    for (size_t r = 1; r < kRadix && !kLast; ++r) turns[r] = plan.rowTurns.splatAt(group * r);
    for (size_t offset = 0; offset < stride; ++offset) {
      Complex v[kRadix];
      for (size_t r = 0; r < kRadix; ++r) v[r] = from.at((group + offset + r * span) * kLanes);
      transform(v);
      for (size_t r = 0; r < kRadix; ++r) {
        to.put((group * kRadix + offset + r * stride) * kLanes, kLast || r == 0 ? v[r] : v[r] * turns[r]);
      }
    }
  }
}

/// Transforms `plan.work[0]`, and hands the result to `put(index, values)`.
template <class Put>
inline void complexFft(const FftPlan& plan, Put put) {
  size_t current = 0;
  size_t stride = 1;
  for (; plan.rows > 8 * stride; stride *= 4, current ^= 1) {
    rowPass<4, false>(plan, plan.work[current ^ 1], plan.work[current], stride);
  }
  const Split columns = plan.work[current ^ 1];
  const auto lastPass = plan.rows == 8 * stride ? rowPass<8, true> : rowPass<4, true>;
  lastPass(plan, columns, plan.work[current], stride);

  const size_t rows = plan.rows;
  const Split turns = plan.laneTurns;
  for (size_t row = 0; row < rows; row += kLanes) {
    Complex v[kLanes];
    for (size_t i = 0; i < kLanes; ++i) v[i] = columns.at((row + i) * kLanes) * turns.at((row + i) * kLanes);
    transpose(v);
    transform(v);
    for (size_t i = 0; i < kLanes; ++i) put(i * rows + row, v[i]);
  }
}

/// Visits the bins from 1 to M / 2 together with their mirror images: `body(k, mirror, turn)`.
template <class Body>
inline void forEachMirrorPair(const FftPlan plan, Body body) {
  for (size_t k = 1; k <= plan.points / 2; k += kLanes) body(k, plan.points - k - kLanes + 1, plan.realTurns.at(k - 1));
}

inline bool fitsFft(const Argument& samples, const Argument& re, const Argument& im, const Argument& plan) {
  return FftPlan::fits(plan, samples.length) && re.length == samples.length / 2 + 1 && im.length == re.length;
}

inline bool fft(const Argument* in) {
  if (!fitsFft(in[2], in[0], in[1], in[3])) return false;
  const FftPlan plan = FftPlan::in(in[3]);
  const Split bins{floats(in[0]), floats(in[1])};
  const Split packed = plan.work[0];
  const float* samples = floats(in[2]);
  for (size_t i = 0, points = plan.points; i < points; i += kLanes) {
    const Vector first = load(samples + 2 * i);
    const Vector second = load(samples + 2 * i + kLanes);
    packed.put(i, {evens(first, second), odds(first, second)});
  }
  complexFft(plan, [bins](size_t index, Complex values) { bins.put(index, values); });

  bins.re[plan.points] = bins.re[0] - bins.im[0];
  bins.re[0] += bins.im[0];
  bins.im[0] = bins.im[plan.points] = 0;
  forEachMirrorPair(plan, [bins](size_t k, size_t mirror, Complex turn) {
    const Complex low = bins.at(k) * 0.5F;
    const Complex high = conjugate(reversed(bins.at(mirror))) * 0.5F;
    const Complex even = low + high;
    const Complex odd = timesMinusI(low - high) * turn;
    bins.put(k, even + odd);
    bins.put(mirror, reversed(conjugate(even - odd)));
  });
  return true;
}

/// Runs the forward transform on the conjugate.
inline bool inverseFft(const Argument* in) {
  if (!fitsFft(in[0], in[1], in[2], in[3])) return false;
  const FftPlan plan = FftPlan::in(in[3]);
  const Split bins{floats(in[1]), floats(in[2])};
  const Split packed = plan.work[0];
  const float gain = 1.0F / static_cast<float>(in[0].length);
  packed.re[0] = (bins.re[plan.points] + bins.re[0]) * gain;
  packed.im[0] = (bins.re[plan.points] - bins.re[0]) * gain;
  forEachMirrorPair(plan, [=](size_t k, size_t mirror, Complex turn) {
    const Complex low = conjugate(bins.at(k)) * gain;
    const Complex high = reversed(bins.at(mirror)) * gain;
    const Complex even = low + high;
    const Complex odd = timesMinusI(low - high) * turn;
    packed.put(k, even + odd);
    packed.put(mirror, reversed(conjugate(even - odd)));
  });

  complexFft(plan, [samples = floats(in[0])](size_t index, Complex values) {
    store(samples + 2 * index, zipLow(values.re, -values.im));
    store(samples + 2 * index + kLanes, zipHigh(values.re, -values.im));
  });
  return true;
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
