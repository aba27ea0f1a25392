// JavaScript's `Math` on vectors, for the formulas. `min` and `max` need not pass a NaN on.
#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE::maths {

using Bits = std::int32_t __attribute__((vector_size(sizeof(Vector))));

inline Vector abs(Vector a) { return __builtin_bit_cast(Vector, __builtin_bit_cast(Bits, a) & INT32_MAX); }
inline Vector sign(Vector a) { return a > 0 ? splat(1) : a < 0 ? splat(-1) : a; }
inline Vector min(Vector a, Vector b) { return smaller(a, b); }
inline Vector max(Vector a, Vector b) { return larger(a, b); }
inline Vector sqrt(Vector a) { return root(a); }

/// From 2²³ up, every float is whole.
inline Vector trunc(Vector a) {
  const Bits small = abs(a) < 0x1p23F;
  return small ? __builtin_convertvector(__builtin_convertvector(small ? a : Vector{}, Bits), Vector) : a;
}
inline Vector floor(Vector a) { return trunc(a) > a ? trunc(a) - 1 : trunc(a); }
inline Vector ceil(Vector a) { return -floor(-a); }
inline Vector round(Vector a) { return a - floor(a) >= 0.5F ? floor(a) + 1 : floor(a); }

inline constexpr int kFractionBits = 23;
inline constexpr float kInfinity = __builtin_inff();
inline constexpr float kLn2 = 0.69314718F;

/// With a = m × 2ⁿ and m between √½ and √2, it sums the series of 2 artanh((m − 1) / (m + 1)).
inline Vector log(Vector a) {
  const Bits subnormal = a < 0x1p-126F;
  const Bits bits = __builtin_bit_cast(Bits, subnormal ? a * 0x1p23F : a) & INT32_MAX;
  const Bits n = (bits - __builtin_bit_cast(std::int32_t, 0.70710678F)) >> kFractionBits;
  const Vector m = __builtin_bit_cast(Vector, bits - n * (1 << kFractionBits));
  const Vector s = (m - 1) / (m + 1);
  const Vector t = s * s;
  const Vector series = s * (2 + t * (2.0F / 3 + t * (2.0F / 5 + t * (2.0F / 7 + t * (2.0F / 9)))));
  const Vector result = __builtin_convertvector(n - (subnormal & kFractionBits), Vector) * kLn2 + series;
  return a > 0 ? (a < kInfinity ? result : a) : a == 0 ? splat(-kInfinity) : splat(__builtin_nanf(""));
}

/// With a = n ln 2 + r, it sums the series of r. The factor 2ⁿ comes in halves, so that it can overflow and underflow.
inline Vector exp(Vector a) {
  constexpr float kShortLn2 = 0.693359375F;
  constexpr float kRestOfLn2 = -2.1219444e-4F;
  const Vector bounded = smaller(larger(a, splat(-110)), splat(90));
  const Vector whole = floor(bounded / kLn2 + 0.5F);
  const Vector r = bounded - whole * kShortLn2 - whole * kRestOfLn2;
  Vector series = splat(1);
#pragma GCC unroll 7
  for (int order = 7; order > 0; --order) series = 1 + series * (r * (1 / static_cast<float>(order)));
  const Bits n = __builtin_convertvector(whole, Bits);
  const auto twoTo = [](Bits power) { return __builtin_bit_cast(Vector, (power + 127) << kFractionBits); };
  return a > -kInfinity || a < 0 ? series * twoTo(n >> 1) * twoTo(n - (n >> 1)) : a;
}

// The rest go through the C library a lane at a time, and cost about as much as fifty products each.
#define UPSTAGE_BY_LANE(name, parameters, ...)                                        \
  inline Vector name parameters {                                                     \
    Vector result{};                                                                  \
    for (size_t i = 0; i < kLanes; ++i) result[i] = __builtin_##name##f(__VA_ARGS__); \
    return result;                                                                    \
  }

UPSTAGE_BY_LANE(log2, (Vector a), a[i])
UPSTAGE_BY_LANE(log10, (Vector a), a[i])
UPSTAGE_BY_LANE(sin, (Vector a), a[i])
UPSTAGE_BY_LANE(cos, (Vector a), a[i])
UPSTAGE_BY_LANE(tan, (Vector a), a[i])
UPSTAGE_BY_LANE(asin, (Vector a), a[i])
UPSTAGE_BY_LANE(acos, (Vector a), a[i])
UPSTAGE_BY_LANE(atan, (Vector a), a[i])
UPSTAGE_BY_LANE(tanh, (Vector a), a[i])
UPSTAGE_BY_LANE(atan2, (Vector a, Vector b), a[i], b[i])
UPSTAGE_BY_LANE(hypot, (Vector a, Vector b), a[i], b[i])
UPSTAGE_BY_LANE(pow, (Vector a, Vector b), a[i], b[i])

#undef UPSTAGE_BY_LANE

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE::maths
