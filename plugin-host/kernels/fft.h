// A real FFT of N samples, by way of a complex one of M = N / 2 points.
//
// The points are seen as rows of one vector each. Passes in place transform every lane down the rows, which needs no
// shuffles. One last pass transposes, and transforms across the lanes.
#pragma once

#include "kernels/butterflies.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

/// The last pass takes as many rows at once as there are lanes.
inline constexpr size_t kSmallestFft = kLanes > 8 ? 2 * kLanes* kLanes : 128;
inline constexpr size_t kPlanFloatsPerSample = 4;

/// The parts of a plan.
struct FftPlan {
  size_t points;
  size_t rows;
  Rows laneTurns;
  /// Between the real transform and the complex one.
  Rows realTurns;
  Rows work;
  /// Three twiddle factors, as pairs of floats, for each row of a pass's first quarter.
  float* rowTurns;
  /// Where the passes leave each row.
  float* places;

  static bool fits(const Argument& plan, size_t samples) {
    return samples >= kSmallestFft && (samples & (samples - 1)) == 0 && plan.length == samples * kPlanFloatsPerSample;
  }

  static FftPlan in(const Argument& plan) {
    const size_t points = plan.length / kPlanFloatsPerSample / 2;
    const size_t rows = points / kLanes;
    const Rows all{floats(plan)};
    float* tables = all.from(3 * rows).floats;
    return {points, rows, all, all.from(rows), all.from(2 * rows), tables, tables + 2 * rows};
  }

  /// For a row that is a multiple of four. It lies in the first quarter, whatever the plan holds.
  size_t placeOf(size_t row) const {
    std::uint32_t place = 0;
    std::memcpy(&place, places + row, sizeof place);
    return place & (rows / 4 - 1);
  }
};

/// Passes of four leave runs of at most this many rows for the last pass.
inline constexpr size_t kLongestRun = 8;

inline bool planFft(const Argument* in) {
  if (!FftPlan::fits(in[0], in[0].length / kPlanFloatsPerSample)) return false;
  const FftPlan plan = FftPlan::in(in[0]);
  const auto setTurn = [](float* re, size_t toIm, size_t step, size_t steps) {
    const double angle = -6.283185307179586 * static_cast<double>(step) / static_cast<double>(steps);
    re[0] = static_cast<float>(__builtin_cos(angle));
    re[toIm] = static_cast<float>(__builtin_sin(angle));
  };
  for (size_t i = 0; i < 3 * plan.rows / 4; ++i) setTurn(plan.rowTurns + 2 * i, 1, i / 3 * (i % 3 + 1), plan.rows);
  for (size_t row = 0; row < plan.rows; ++row) {
    std::uint32_t place = 0;
    size_t digits = row;
    for (size_t run = plan.rows; run > kLongestRun || run == plan.rows; run /= 4, digits /= 4) {
      place += digits % 4 * (run / 4);
    }
    place += digits;
    std::memcpy(plan.places + row, &place, sizeof place);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      setTurn(plan.laneTurns.from(place).floats + lane, kLanes, row * lane, plan.points);
      setTurn(plan.realTurns.from(row).floats + lane, kLanes, row * kLanes + lane + plan.points / 2, 2 * plan.points);
    }
  }
  return true;
}

/// Splits each run of rows into four that are a quarter as long. `read(row)` gives the rows.
template <class Read>
[[gnu::always_inline]] inline void passOfFour(const FftPlan plan, size_t run, size_t runs, Read read) {
  const size_t quarter = run / 4;
  const float* pairs = plan.rowTurns;
  for (size_t first = 0; first < quarter; ++first, pairs += 6 * runs) {
    Complex turns[3];
    for (size_t r = 0; r < 3; ++r) turns[r] = {splat(pairs[2 * r]), splat(pairs[2 * r + 1])};
    for (size_t i = 0, row = first; i < runs; ++i, row += run) {
      Complex v[4];
#pragma GCC unroll 4
      for (size_t r = 0; r < 4; ++r) v[r] = read(row + r * quarter);
      transform(v);
      for (size_t r = 0; r < 4; ++r) plan.work.put(row + r * quarter, r == 0 ? v[r] : v[r] * turns[r - 1]);
    }
  }
}

/// Transforms each run, and applies the twiddle factors for the transform across the lanes.
template <size_t kRun>
inline void lastPass(const FftPlan plan) {
  for (size_t row = 0; row < plan.rows; row += kRun) {
    const Rows run = plan.work.from(row);
    Complex v[kRun];
    for (size_t r = 0; r < kRun; ++r) v[r] = run(r);
    transform(v);
    for (size_t r = 0; r < kRun; ++r) run.put(r, v[r] * plan.laneTurns.from(row)(r));
  }
}

/// Takes each vector of points from `read(row)`, and hands each of the result to `put(index, values)`.
template <class Read, class Put>
[[gnu::always_inline]] inline void complexFft(const FftPlan plan, Read read, Put put) {
  passOfFour(plan, plan.rows, 1, read);
  size_t run = plan.rows / 4;
  for (size_t runs = 4; run > kLongestRun; run /= 4, runs *= 4) passOfFour(plan, run, runs, plan.work);
  (run == 8 ? lastPass<8> : run == 4 ? lastPass<4> : lastPass<2>)(plan);

  // The first pass has put four rows that follow each other a quarter of all rows apart.
  const size_t quarter = plan.rows / 4 * Rows::kFloats;
  for (size_t row = 0; row < plan.rows; row += kLanes) {
    const float* first = plan.work.from(plan.placeOf(row)).floats;
    const std::ptrdiff_t distance = plan.work.from(plan.placeOf(row + kLanes - kGroup)).floats - first;
    Complex v[kLanes];
#pragma GCC unroll 2
    for (size_t lane = 0; lane < kLanes; lane += kGroup) {
      Vector re[kGroup];
      Vector im[kGroup];
#pragma GCC unroll 16
      for (size_t i = 0; i < kGroup; ++i) {
        const float* from = plan.work.from(plan.placeOf(row + i / 4 * 4)).floats + i % 4 * quarter + lane;
        re[i] = loadGroups(from, distance);
        im[i] = loadGroups(from + kLanes, distance);
      }
      transpose(re);
      transpose(im);
#pragma GCC unroll 16
      for (size_t i = 0; i < kGroup; ++i) v[lane + i] = {re[i], im[i]};
    }
    transform(v);
#pragma GCC unroll 16
    for (size_t i = 0; i < kLanes; ++i) put(i * plan.rows + row, v[i]);
  }
}

inline bool fitsFft(const Argument& samples, const Argument& re, const Argument& im, const Argument& plan) {
  return FftPlan::fits(plan, samples.length) && re.length == samples.length / 2 + 1 && im.length == re.length;
}

[[gnu::flatten]] inline bool fft(const Argument* in) {
  if (!fitsFft(in[2], in[0], in[1], in[3])) return false;
  const FftPlan plan = FftPlan::in(in[3]);
  const Split bins{floats(in[0]), floats(in[1])};
  const auto read = [samples = Rows{floats(in[2])}](size_t row) {
    const Vector first = loadGroups(samples.from(row).floats, 2 * kGroup);
    const Vector second = loadGroups(samples.from(row).floats + kGroup, 2 * kGroup);
    return Complex{evens(first, second), odds(first, second)};
  };
  complexFft(plan, read, [bins](size_t index, Complex values) { bins.put(index, values); });

  // Each bin of the real transform comes from a complex bin and its mirror image. The middle one is its own mirror
  // image.
  const size_t points = plan.points;
  bins.re[points] = bins.re[0];
  bins.im[points] = bins.im[0];
  bins.im[points / 2] = -bins.im[points / 2];
  for (size_t k = 0; k < points / 2; k += kLanes) {
    const size_t mirror = points - k - kLanes + 1;
    const Complex low = bins.at(k) * 0.5F;
    const Complex high = conjugate(reversed(bins.at(mirror)) * 0.5F);
    const Complex even = low + high;
    const Complex odd = (low - high) * plan.realTurns(k / kLanes);
    bins.put(k, even + odd);
    bins.put(mirror, reversed(Complex{even.re - odd.re, odd.im - even.im}));
  }
  bins.im[0] = bins.im[points] = 0;
  return true;
}

/// Runs the forward transform with the real and the imaginary parts swapped.
[[gnu::flatten]] inline bool inverseFft(const Argument* in) {
  if (!fitsFft(in[0], in[1], in[2], in[3])) return false;
  const FftPlan plan = FftPlan::in(in[3]);
  const Split bins{floats(in[1]), floats(in[2])};
  const float gain = 1.0F / static_cast<float>(in[0].length);
  const auto read = [=](size_t row) {
    Complex low = bins.at(row * kLanes);
    Complex high = reversed(bins.at(plan.points - (row + 1) * kLanes + 1));
    if (row == 0) low.im[0] = high.im[0] = 0;
    const Complex even{low.im - high.im, low.re + high.re};
    const Complex odd{low.im + high.im, low.re - high.re};
    return productPlus(odd, plan.realTurns(row), even) * gain;
  };
  complexFft(plan, read, [samples = floats(in[0])](size_t index, Complex values) {
    storeGroups(samples + 2 * index, 2 * kGroup, zipLow(values.im, values.re));
    storeGroups(samples + 2 * index + kGroup, 2 * kGroup, zipHigh(values.im, values.re));
  });
  return true;
}

/// They come first in each table, where a wider set finds them for the sizes that are too small for it.
inline constexpr Kernel kTransforms[] = {
    {"planFft", "F", planFft}, {"fft", "FFFF", fft}, {"inverseFft", "FFFF", inverseFft}};

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
