#pragma once

#include "kernels/vector.h"

namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE {

struct Matrices {
  float* out;
  const float* a;
  const float* b;
  size_t rows;
  size_t columns;
  size_t depth;
};

/// Fills as many tiles of these rows as fit, and moves `column` past them. A tile's sums stay in registers.
template <size_t kRows, size_t kVectors, bool kWhole>
inline void multiplyTiles(const Matrices& m, size_t row, size_t& column) {
  constexpr size_t kColumns = kWhole ? kVectors * kLanes : 1;
  for (; column + kColumns <= m.columns; column += kColumns) {
    Vector sums[kRows * kVectors] = {};
    const float* a = m.a + row;
    const float* b = m.b + column;
    for (size_t k = 0; k < m.depth; ++k, a += m.rows, b += m.columns) {
#pragma GCC unroll 16
      for (size_t i = 0; i < kRows * kVectors; ++i) {
        sums[i] = productPlus(splat(a[i / kVectors]), Place<kWhole>{i % kVectors * kLanes}(b), sums[i]);
      }
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < kRows * kVectors; ++i) {
      Place<kWhole>{column + i % kVectors * kLanes}.put(m.out + (row + i / kVectors) * m.columns, sums[i]);
    }
  }
}

template <size_t kRows>
inline void multiplyRows(const Matrices& m, size_t& row) {
  for (; row + kRows <= m.rows; row += kRows) {
    size_t column = 0;
    multiplyTiles<kRows, 12 / kRows, true>(m, row, column);
    if constexpr (kRows == 1) multiplyTiles<kRows, 6, true>(m, row, column);
    multiplyTiles<kRows, 2, true>(m, row, column);
    if constexpr (kLanes > 8) multiplyTiles<kRows, 1, true>(m, row, column);
    multiplyTiles<kRows, 1, false>(m, row, column);
  }
}

inline bool matrixProduct(const Argument* in) {
  if (!(in[3].number >= 1 && in[3].number <= static_cast<double>(in[1].length))) return false;
  const auto depth = static_cast<size_t>(in[3].number);
  const Matrices m{floats(in[0]), floats(in[1]), floats(in[2]), in[1].length / depth, in[2].length / depth, depth};
  if (m.rows * depth != in[1].length || m.columns * depth != in[2].length || m.rows * m.columns != in[0].length)
    return false;
  size_t row = 0;
  multiplyRows<4>(m, row);
  multiplyRows<1>(m, row);
  return true;
}

/// A vector's worth of signed bytes, or just one in every lane.
template <bool kWhole>
inline Vector widened(const std::int8_t* bytes) {
  if constexpr (!kWhole) return splat(*bytes);
#ifdef __AVX512F__
  constexpr __mmask16 kAll = 0xffff;
  const __m128i loaded = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
  return _mm512_maskz_cvtepi32_ps(kAll, _mm512_maskz_cvtepi8_epi32(kAll, loaded));
#elif defined(__AVX2__)
  return _mm256_cvtepi32_ps(_mm256_cvtepi8_epi32(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(bytes))));
#else
  using Whole = std::int32_t __attribute__((vector_size(sizeof(Vector))));
  using Unsigned = std::uint32_t __attribute__((vector_size(sizeof(Vector))));
  std::uint32_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return __builtin_convertvector(__builtin_bit_cast(Whole, Unsigned{word << 24, word << 16, word << 8, word}) >> 24,
                                 Vector);
#endif
}

template <size_t kVectors, bool kWhole>
inline void multiplyByteTiles(const Argument* in, size_t& column) {
  constexpr size_t kColumns = kWhole ? kVectors * kLanes : 1;
  const size_t columns = in[0].length;
  for (; column + kColumns <= columns; column += kColumns) {
    Vector sums[kVectors] = {};
    const std::int8_t* bytes = static_cast<const std::int8_t*>(in[2].data) + column;
    for (size_t k = 0; k < in[1].length; ++k, bytes += columns) {
      const Vector factor = splat(floats(in[1])[k]);
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) sums[v] = productPlus(factor, widened<kWhole>(bytes + v * kLanes), sums[v]);
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < kVectors; ++v) Place<kWhole>{column + v * kLanes}.put(floats(in[0]), sums[v]);
  }
}

inline bool byteMatrixProduct(const Argument* in) {
  if (in[0].length % 4 != 0 || in[0].length / 4 * in[1].length != in[2].length) return false;
  size_t column = 0;
  multiplyByteTiles<7, true>(in, column);
  multiplyByteTiles<6, true>(in, column);
  multiplyByteTiles<3, true>(in, column);
  multiplyByteTiles<1, true>(in, column);
  multiplyByteTiles<1, false>(in, column);
  return true;
}

inline constexpr Kernel kMatrixProduct{"matrixProduct", "FFFn", matrixProduct};
inline constexpr Kernel kByteMatrixProduct{"byteMatrixProduct", "FFI", byteMatrixProduct};

}  // namespace upstage::kernels::UPSTAGE_KERNEL_NAMESPACE
