// One vector type for SSE2, NEON, AVX2 and AVX-512.
//
// The kernels are compiled once for each instruction set, each time into a namespace of its own. They use no inline
// function of the standard library: the linker keeps one copy of those, and it might keep the AVX2 one.
#pragma once

#include <cstring>

#include "kernels/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#else
#error "The kernels need x86-64 or AArch64"
#endif

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

using std::size_t;

#ifdef __AVX512F__
inline constexpr size_t kLanes = 16;
#elif defined(__AVX2__)
inline constexpr size_t kLanes = 8;
#else
inline constexpr size_t kLanes = 4;
#endif

using Vector = float __attribute__((vector_size(kLanes * sizeof(float))));

/// `evens`, `odds` and the zips work on each group of lanes by itself, because AVX2 is slow between its halves.
inline constexpr size_t kGroup = kLanes == 8 ? 4 : kLanes;

#ifdef __AVX512F__
inline constexpr char kInstructionSet[] = "AVX-512";
inline Vector productPlus(Vector a, Vector b, Vector c) { return _mm512_fmadd_ps(a, b, c); }
inline Vector root(Vector a) { return _mm512_maskz_sqrt_ps(UINT16_MAX, a); }
inline Vector laneNumbers() { return Vector{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}; }
inline Vector reversed(Vector a) {
  return __builtin_shufflevector(a, a, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}
inline Vector evens(Vector a, Vector b) {
  return __builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}
inline Vector odds(Vector a, Vector b) {
  return __builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
}
inline Vector zipLow(Vector a, Vector b) {
  return __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}
inline Vector zipHigh(Vector a, Vector b) {
  return __builtin_shufflevector(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}
#elif defined(__AVX2__)
inline constexpr char kInstructionSet[] = "AVX2";
inline Vector root(Vector a) { return _mm256_sqrt_ps(a); }
/// a × b + c, in one step where the processor has that.
inline Vector productPlus(Vector a, Vector b, Vector c) { return _mm256_fmadd_ps(a, b, c); }
inline Vector laneNumbers() { return Vector{0, 1, 2, 3, 4, 5, 6, 7}; }
inline Vector reversed(Vector a) {
  // Two fast shuffles, which the compiler would otherwise merge into one slow one.
  Vector swapped = _mm256_permute2f128_ps(a, a, 1);
  asm("" : "+x"(swapped));
  return __builtin_shufflevector(swapped, swapped, 3, 2, 1, 0, 7, 6, 5, 4);
}
inline Vector evens(Vector a, Vector b) { return __builtin_shufflevector(a, b, 0, 2, 8, 10, 4, 6, 12, 14); }
inline Vector odds(Vector a, Vector b) { return __builtin_shufflevector(a, b, 1, 3, 9, 11, 5, 7, 13, 15); }
inline Vector zipLow(Vector a, Vector b) { return __builtin_shufflevector(a, b, 0, 8, 1, 9, 4, 12, 5, 13); }
inline Vector zipHigh(Vector a, Vector b) { return __builtin_shufflevector(a, b, 2, 10, 3, 11, 6, 14, 7, 15); }
#else
#ifdef __x86_64__
inline constexpr char kInstructionSet[] = "SSE2";
inline Vector root(Vector a) { return _mm_sqrt_ps(a); }
inline Vector productPlus(Vector a, Vector b, Vector c) { return a * b + c; }
#else
inline constexpr char kInstructionSet[] = "NEON";
inline Vector root(Vector a) { return vsqrtq_f32(a); }
inline Vector productPlus(Vector a, Vector b, Vector c) { return vfmaq_f32(c, a, b); }
#endif
inline Vector laneNumbers() { return Vector{0, 1, 2, 3}; }
inline Vector reversed(Vector a) { return __builtin_shufflevector(a, a, 3, 2, 1, 0); }
inline Vector evens(Vector a, Vector b) { return __builtin_shufflevector(a, b, 0, 2, 4, 6); }
inline Vector odds(Vector a, Vector b) { return __builtin_shufflevector(a, b, 1, 3, 5, 7); }
inline Vector zipLow(Vector a, Vector b) { return __builtin_shufflevector(a, b, 0, 4, 1, 5); }
inline Vector zipHigh(Vector a, Vector b) { return __builtin_shufflevector(a, b, 2, 6, 3, 7); }
#endif

inline Vector splat(float value) { return value - Vector{}; }
inline Vector larger(Vector a, Vector b) { return a > b ? a : b; }
inline Vector smaller(Vector a, Vector b) { return a < b ? a : b; }

inline Vector load(const float* from) {
  Vector loaded;
  std::memcpy(&loaded, from, sizeof loaded);
  return loaded;
}

/// Stops the compiler from loading the value anew for each use.
inline Vector inRegister(Vector value) {
#ifdef __AVX512F__
  asm("" : "+v"(value));
#elif defined(__x86_64__)
  asm("" : "+x"(value));
#endif
  return value;
}

inline void store(float* to, Vector value) { std::memcpy(to, &value, sizeof value); }

/// A vector whose groups lie `distance` floats apart in memory.
inline Vector loadGroups(const float* from, [[maybe_unused]] std::ptrdiff_t distance) {
#if defined(__AVX2__) && !defined(__AVX512F__)
  return _mm256_loadu2_m128(from + distance, from);
#else
  return load(from);
#endif
}

inline void storeGroups(float* to, [[maybe_unused]] std::ptrdiff_t distance, Vector value) {
#if defined(__AVX2__) && !defined(__AVX512F__)
  _mm256_storeu2_m128(to + distance, to, value);
#else
  store(to, value);
#endif
}

inline float sumOfLanes(Vector a) {
#ifdef __AVX512F__
  const auto eight = __builtin_shufflevector(a, a, 0, 1, 2, 3, 4, 5, 6, 7) +
                     __builtin_shufflevector(a, a, 8, 9, 10, 11, 12, 13, 14, 15);
  const auto four =
      __builtin_shufflevector(eight, eight, 0, 1, 2, 3) + __builtin_shufflevector(eight, eight, 4, 5, 6, 7);
#elif defined(__AVX2__)
  const auto four = __builtin_shufflevector(a, a, 0, 1, 2, 3) + __builtin_shufflevector(a, a, 4, 5, 6, 7);
#else
  const Vector four = a;
#endif
  const auto two = four + __builtin_shufflevector(four, four, 2, 3, 2, 3);
  return two[0] + two[1];
}

inline float* floats(const Argument& argument) { return static_cast<float*>(argument.data); }

/// A scalar argument, given as a number or as an array of one element.
inline bool isOneNumber(const Argument& argument) { return argument.length == kBareNumber || argument.length == 1; }
inline double oneNumber(const Argument& argument) { return argument.length == 1 ? *floats(argument) : argument.number; }

/// The indices from one number up to another.
struct Span {
  size_t from = 0;
  size_t to = 0;

  /// False unless they lie within an array of this length.
  bool read(const Argument& first, const Argument& end, size_t length) {
    if (!(first.number >= 0 && first.number <= end.number && end.number <= static_cast<double>(length))) return false;
    from = static_cast<size_t>(first.number);
    to = static_cast<size_t>(end.number);
    return true;
  }

  /// The same for an array of both, which can change while a tape repeats the call.
  bool read(const Argument& ends, size_t length) {
    if (ends.length != 2) return false;
    from = static_cast<const std::uint32_t*>(ends.data)[0];
    to = static_cast<const std::uint32_t*>(ends.data)[1];
    return from <= to && to <= length;
  }
};

/// A place in a set of arrays: a whole vector's worth, or one element that fills every lane.
template <bool kWhole>
struct Place {
  size_t index;

  Vector operator()(const float* array) const { return kWhole ? load(array + index) : splat(array[index]); }
  Vector indices() const { return laneNumbers() + static_cast<float>(static_cast<int>(index)); }
  void put(float* array, Vector value) const {
    if constexpr (kWhole) {
      store(array + index, value);
    } else {
      array[index] = value[0];
    }
  }
};

template <class Body>
inline void forEachPlace(size_t count, Body body) {
  size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) body(Place<true>{i});
  for (; i < count; ++i) body(Place<false>{i});
}

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
