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

// The rest go through the C library a lane at a time, and cost about as much as fifty products each.
#define UPSTAGE_BY_LANE(name, parameters, ...)                                        \
  inline Vector name parameters {                                                     \
    Vector result{};                                                                  \
    for (size_t i = 0; i < kLanes; ++i) result[i] = __builtin_##name##f(__VA_ARGS__); \
    return result;                                                                    \
  }

UPSTAGE_BY_LANE(exp, (Vector a), a[i])
UPSTAGE_BY_LANE(log, (Vector a), a[i])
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
